package org.ninep.protocol.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.Stat;
import org.ninep.protocol.auth.Authenticator;
import org.ninep.protocol.tree.User;
import org.ninep.protocol.tree.Write;

/** An afid on which the client chooses an {@link Authenticator}, and each write is one step. */
final class MechanismFile extends AuthFile {
  private @Nullable String mechanism;
  private Authenticator.@Nullable Exchange exchange;

  MechanismFile(Mechanisms mechanisms, Stat stat, Peer peer, String aname) throws NinepException {
    super(mechanisms, stat, peer, aname);
    unread = UTF_8.encode(String.join("\n", mechanisms.names()) + "\n");
  }

  /** plan9port's clients present an afid even when they know none of its mechanisms. */
  @Override
  User user(String claim, String attachName) throws NinepException {
    if (mechanism == null) {
      return peer.user(claim);
    } else if (stat().uid().isEmpty()) {
      throw notProved();
    }
    checkProved(attachName);
    return Peer.provedUser(stat().uid(), claim);
  }

  /** A mechanism's message may be empty. */
  @Override
  public boolean takesEmptyWrites() {
    return mechanism != null && !proved;
  }

  @Override
  void take(Write request) throws NinepException {
    unread = ByteBuffer.allocate(0);
    if (mechanism == null) {
      mechanism = mechanisms.find(new String(request.data(), UTF_8).strip()).name();
      request.done();
    } else {
      Mechanisms.Offer<Authenticator> offer = mechanisms.find(mechanism);
      mechanisms.step(offer, peer, stat().uid(), request, () -> step(offer.code(), request.data()));
    }
  }

  private boolean step(Authenticator authenticator, byte[] message) throws IOException {
    failed = true;
    Authenticator.Exchange current =
        exchange == null ? authenticator.begin(stat().uid()) : exchange;
    exchange = null;
    unread = ByteBuffer.wrap(current.step(message));
    proved = current.proved();
    exchange = proved ? null : current;
    failed = false;
    return proved;
  }
}
