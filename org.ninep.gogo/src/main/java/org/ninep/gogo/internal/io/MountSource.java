package org.ninep.gogo.internal.io;

import java.util.ArrayList;
import java.util.List;
import org.ninep.gogo.internal.syntax.UsageException;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.client.Credentials;
import org.ninep.protocol.support.Host;
import org.ninep.protocol.text.DialString;

/**
 * A tree on some server. It holds no connection: each command makes its own, so a mount outlives a
 * restart of its server.
 *
 * @param addresses the servers to try in turn, or {@link #LOCAL} alone
 * @param aname the tree to attach to; empty for the server's root
 * @param credentials whom to attach as
 */
public record MountSource(List<String> addresses, String aname, Credentials credentials) {
  /** The address of the local name space. */
  public static final String LOCAL = "local";

  /** Returns a tree of the local name space. */
  public static MountSource local(String aname) {
    return new MountSource(List.of(LOCAL), aname, Credentials.of(Host.user()));
  }

  /** Spells out addresses as typed. A host alone means its 9P port, as in plan9port. */
  public static List<String> dialStrings(List<String> typed) throws UsageException {
    List<String> addresses = new ArrayList<>();
    for (String address : typed) {
      if (address.equals(LOCAL) && typed.size() > 1) {
        throw new UsageException("local cannot be one of several addresses; give its unix! path");
      }
      try {
        addresses.add(address.equals(LOCAL) ? LOCAL : dialString(address));
      } catch (NinepException e) {
        throw new UsageException(e.getMessage());
      }
    }
    return addresses;
  }

  private static String dialString(String typed) throws NinepException {
    int colons = typed.length() - typed.replace(":", "").length();
    if (typed.contains("!") || colons == 1 || typed.contains("]:")) {
      DialString parsed = DialString.parseTyped(typed);
      return typed.contains("!") ? typed : parsed.toString();
    } else if (typed.isEmpty()) {
      throw new NinepException("an address is empty");
    }
    return typed.contains("/")
        ? "unix!" + typed
        : "tcp!" + typed.replace("[", "").replace("]", "") + "!564";
  }

  /** Returns whether this is the local name space. */
  public boolean isLocal() {
    return addresses.get(0).equals(LOCAL);
  }
}
