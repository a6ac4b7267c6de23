package org.ninep.listener.internal.socket;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.util.Arrays;
import org.ninep.protocol.server.Peer;

/**
 * How new connections are treated.
 *
 * @param anonymous whether another host may attach as {@code none}
 * @param trustNames whether plain TCP is taken at its word
 */
public record Policy(
    boolean anonymous,
    boolean trustNames,
    int keepAliveSeconds,
    int maxConnections,
    int maxTlsConnections,
    int attachSeconds) {
  public static final int KEEP_ALIVE_SECONDS = 30;
  public static final int MAX_CONNECTIONS = 10_000;
  public static final int MAX_TLS_CONNECTIONS = 1_000;
  public static final int ATTACH_SECONDS = 30;

  /** Returns a policy with the default limits. */
  public static Policy of(boolean anonymous, boolean trustNames) {
    return new Policy(
        anonymous,
        trustNames,
        KEEP_ALIVE_SECONDS,
        MAX_CONNECTIONS,
        MAX_TLS_CONNECTIONS,
        ATTACH_SECONDS);
  }

  /** Returns the peer of a TCP or TLS connection that has proved nothing. */
  Peer unproved(InetAddress from, boolean plain) {
    if (plain && trustNames) {
      return Peer.believed(source(from));
    }
    return anonymous || from.isLoopbackAddress()
        ? Peer.guest(source(from))
        : Peer.stranger(source(from));
  }

  /** Failed logins count against this. One host can use all of loopback, or of its IPv6 /64. */
  static String source(InetAddress from) {
    if (from.isLoopbackAddress()) {
      return "loopback";
    } else if (from instanceof Inet6Address) {
      String[] groups = from.getHostAddress().split(":", -1);
      return String.join(":", Arrays.copyOf(groups, 4)) + "::/64";
    }
    return from.getHostAddress();
  }
}
