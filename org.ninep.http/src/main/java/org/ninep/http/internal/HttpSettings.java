package org.ninep.http.internal;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Keys;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.text.DialString;

/** An {@link HttpConfig} whose values have been checked. */
record HttpSettings(
    InetSocketAddress address,
    OwnNames names,
    List<String> trees,
    int connections,
    int followers,
    Duration timeout,
    int requestBytes) {
  private static final Keys KEYS = new Keys(HttpConfig.PID);

  static HttpSettings of(HttpConfig config) throws NinepException {
    InetSocketAddress address = address(config.address());
    if (!address.getAddress().isLoopbackAddress() && !config.anonymous()) {
      throw KEYS.bad(
          "address",
          Printable.excerpt(config.address())
              + " would let other hosts read the registry with no login:"
              + " use 127.0.0.1, or allow it with --anonymous");
    }
    return new HttpSettings(
        address,
        OwnNames.of(address, words(config.hosts())),
        words(config.health_trees()),
        KEYS.count("max.connections", config::max_connections),
        KEYS.count("max.followers", config::max_followers),
        Duration.ofSeconds(KEYS.count("max.request.seconds", config::max_request_seconds)),
        (int) KEYS.number("max.request", config::max_request, 256, 1 << 20));
  }

  private static InetSocketAddress address(String text) throws NinepException {
    NinepException malformed =
        KEYS.bad(
            "address", "must be HOST:PORT, such as 127.0.0.1:9564, not " + Printable.excerpt(text));
    DialString typed;
    try {
      typed = DialString.parseTyped(text.strip());
    } catch (NinepException e) {
      throw malformed;
    }
    if (!typed.network().equals("tcp") || typed.port().isEmpty()) {
      throw malformed;
    }
    int port = typed.port().getAsInt();
    try {
      return typed.host().equals("*")
          ? new InetSocketAddress(port)
          : new InetSocketAddress(InetAddress.getAllByName(typed.host())[0], port);
    } catch (UnknownHostException e) {
      throw KEYS.bad("address", "has the unknown host " + Printable.excerpt(typed.host()));
    }
  }

  private static List<String> words(String text) {
    return Stream.of(text.split("[,\\s]+")).filter(word -> !word.isEmpty()).toList();
  }
}
