package org.ninep.http.internal;

import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Decides whether a {@code Host} header means this server. Any web site can make a name of its own
 * resolve to this machine, and its scripts could then read the answers; the header gives it away.
 * The port is not compared, since a tunnel or a proxy changes it.
 */
record OwnNames(Set<String> names) {
  static OwnNames of(InetSocketAddress address, List<String> configured) {
    Set<String> names = new HashSet<>(configured);
    names.add("localhost");
    names.add(address.getHostString());
    if (!address.getAddress().isLoopbackAddress()) {
      names.add(machine());
    }
    return new OwnNames(names.stream().map(OwnNames::plain).collect(Collectors.toSet()));
  }

  /** Returns whether a header names this server, on a connection that came to {@code local}. */
  boolean include(String header, InetAddress local) {
    String host = plain(header);
    InetAddress literal = NetUtil.createInetAddressFromIpAddressString(host);
    return names.contains(host)
        || (literal != null && (literal.isLoopbackAddress() || literal.equals(local)));
  }

  private static String plain(String host) {
    return NetUtil.isValidIpV6Address(host) && !host.startsWith("[")
        ? "[" + host + "]"
        : host.toLowerCase(Locale.ROOT).replaceFirst("\\.?(:\\d{0,5})?$", "");
  }

  private static String machine() {
    try {
      return InetAddress.getLocalHost().getHostName();
    } catch (UnknownHostException e) {
      return "localhost";
    }
  }
}
