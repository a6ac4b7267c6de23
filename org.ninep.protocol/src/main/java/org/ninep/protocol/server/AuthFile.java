package org.ninep.protocol.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.Stat;
import org.ninep.protocol.auth.Authenticator;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.tree.Handle;
import org.ninep.protocol.tree.Node;
import org.ninep.protocol.tree.Read;
import org.ninep.protocol.tree.User;
import org.ninep.protocol.tree.Write;

/**
 * The file behind an afid: one attempt to prove one name. The session calls it one request at a
 * time, and each step happens between a write and its answer.
 */
final class AuthFile implements Node, Handle {
  private static final int LONGEST_MESSAGE = 8192;

  private final Mechanisms mechanisms;
  private final Stat stat;
  private final Peer peer;
  private final String aname;
  private ByteBuffer unread;
  private @Nullable String mechanism;
  private Authenticator.@Nullable Exchange exchange;
  private volatile boolean proved;
  private volatile boolean failed;

  AuthFile(Mechanisms mechanisms, Stat stat, Peer peer, String aname) throws NinepException {
    if (aname.length() > 255) {
      throw new NinepException("bad tree name " + Printable.excerpt(aname));
    }
    this.mechanisms = mechanisms;
    this.stat = stat;
    this.peer = peer;
    this.aname = aname;
    this.unread = UTF_8.encode(String.join("\n", mechanisms.names()) + "\n");
  }

  /** Returns the user of an attach that presents this file. */
  User user(String claim, String attachName) throws NinepException {
    if (!proved || stat.uid().isEmpty()) {
      throw new NinepException("the afid has not authenticated", NinepException.EACCES);
    }
    if (!attachName.equals(aname)) {
      throw new NinepException(
          "the afid is for the tree " + Printable.excerpt(aname), NinepException.EACCES);
    }
    return Peer.provedUser(stat.uid(), claim);
  }

  @Override
  public Stat stat() {
    return stat;
  }

  @Override
  public void read(Read request) {
    ByteBuffer part =
        unread.slice(unread.position(), Math.min(request.count(), unread.remaining()));
    if (request.reply(part)) {
      unread.position(unread.position() + part.remaining());
    }
  }

  @Override
  public void write(Write request) throws NinepException {
    if (proved || failed) {
      throw new NinepException("this authentication is over", NinepException.EACCES);
    }
    if (request.data().length > LONGEST_MESSAGE) {
      throw NinepException.overLimit("bytes in an authentication message", LONGEST_MESSAGE);
    }
    unread = ByteBuffer.allocate(0);
    if (mechanism == null) {
      mechanism = mechanisms.find(new String(request.data(), UTF_8).strip()).name();
      request.done();
    } else {
      Mechanisms.Offer offer = mechanisms.find(mechanism);
      mechanisms.step(
          offer, peer, stat.uid(), request, () -> step(offer.authenticator(), request.data()));
    }
  }

  private boolean step(Authenticator authenticator, byte[] message) throws IOException {
    failed = true;
    Authenticator.Exchange current = exchange == null ? authenticator.begin(stat.uid()) : exchange;
    exchange = null;
    unread = ByteBuffer.wrap(current.step(message));
    proved = current.proved();
    exchange = proved ? null : current;
    failed = false;
    return proved;
  }
}
