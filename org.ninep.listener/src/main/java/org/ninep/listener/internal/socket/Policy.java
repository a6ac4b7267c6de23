package org.ninep.listener.internal.socket;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.util.Arrays;
import java.util.Optional;
import javax.net.ssl.SSLContext;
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
    int attachSeconds,
    Optional<SSLContext> tls) {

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
