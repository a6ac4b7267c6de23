package org.ninep.protocol.server;

import java.nio.ByteBuffer;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.Stat;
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
abstract sealed class AuthFile implements Node, Handle permits MechanismFile, LoginFile {
  static final int LONGEST_MESSAGE = 8192;

  final Mechanisms mechanisms;
  final Peer peer;
  ByteBuffer unread = ByteBuffer.allocate(0);
  volatile boolean proved;
  volatile boolean failed;

  private final Stat stat;
  private final String aname;

  AuthFile(Mechanisms mechanisms, Stat stat, Peer peer, String aname) throws NinepException {
    if (aname.length() > 255) {
      throw new NinepException("bad tree name " + Printable.excerpt(aname));
    }
    this.mechanisms = mechanisms;
    this.stat = stat;
    this.peer = peer;
    this.aname = aname;
  }

  /** Takes a write of an attempt that is still under way. */
  abstract void take(Write request) throws NinepException;

  /** Returns the user of an attach that presents this file. */
  abstract User user(String claim, String attachName) throws NinepException;

  /** Refuses an attach unless a name has been proved, and for the same tree. */
  final void checkProved(String attachName) throws NinepException {
    if (!proved) {
      throw notProved();
    }
    if (!attachName.equals(aname)) {
      throw new NinepException(
          "the afid is for the tree " + Printable.excerpt(aname), NinepException.EACCES);
    }
  }

  static NinepException notProved() {
    return new NinepException("the afid has not authenticated", NinepException.EACCES);
  }

  @Override
  public final Stat stat() {
    return stat;
  }

  @Override
  public final void read(Read request) {
    ByteBuffer part =
        unread.slice(unread.position(), Math.min(request.count(), unread.remaining()));
    if (request.reply(part)) {
      unread.position(unread.position() + part.remaining());
    }
  }

  @Override
  public final void write(Write request) throws NinepException {
    if (proved || failed) {
      throw new NinepException("this authentication is over", NinepException.EACCES);
    }
    if (request.data().length > LONGEST_MESSAGE) {
      throw NinepException.overLimit("bytes in an authentication message", LONGEST_MESSAGE);
    }
    take(request);
  }
}
