package org.ninep.gogo.internal.io;

import org.ninep.protocol.client.Credentials;
import org.ninep.protocol.support.Host;

/**
 * A tree on some server. It holds no connection: each command makes its own, so a mount outlives a
 * restart of its server.
 *
 * @param address a dial string, or {@link #LOCAL}
 * @param aname the tree to attach to; empty for the server's root
 * @param credentials whom to attach as
 */
public record Mount(String address, String aname, Credentials credentials) {
  /** The address of the local name space. */
  public static final String LOCAL = "local";

  /** Takes a host alone for its 9P port, as plan9port does. */
  public Mount {
    address = address.equals(LOCAL) || address.contains("!") ? address : "tcp!" + address + "!564";
  }

  /** Returns a tree of the local name space. */
  public static Mount local(String aname) {
    return new Mount(LOCAL, aname, Credentials.of(Host.user()));
  }
}
