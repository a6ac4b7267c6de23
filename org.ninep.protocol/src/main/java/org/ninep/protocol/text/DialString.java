package org.ninep.protocol.text;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalInt;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;

/**
 * A network address as dial(2) writes it: {@code tcp!host!564}, {@code net!$signer}, {@code
 * unix!/run/socket}.
 *
 * @param network the first part
 * @param host the second part; for {@code unix} the whole path, which may hold {@code !}
 * @param service the third part, or empty if there is none
 */
public record DialString(String network, String host, String service) {
  /** Parses an address of two or three parts. */
  public static DialString parse(String text) throws NinepException {
    String[] parts = text.split("!", text.startsWith("unix!") ? 2 : -1);
    if (parts.length < 2 || parts.length > 3 || Arrays.asList(parts).contains("")) {
      throw new NinepException(
          "bad address " + Printable.excerpt(text) + ": expected network!host!service");
    }
    return new DialString(parts[0], parts[1], parts.length == 3 ? parts[2] : "");
  }

  /**
   * Parses an address as a person may type it: a dial string, or {@code host:port} or {@code
   * [::1]:port}. Those mean TCP, unless they follow a network, as in {@code tls!host:port}.
   */
  public static DialString parseTyped(String text) throws NinepException {
    if (text.contains("!")) {
      DialString plain = parse(text);
      boolean open = plain.service.isEmpty() && !plain.network.equals("unix");
      return open ? hostAndPort(plain.network, plain.host).orElse(plain) : plain;
    }
    return hostAndPort("tcp", text)
        .orElseThrow(
            () ->
                new NinepException(
                    "bad address "
                        + Printable.excerpt(text)
                        + ": expected host:port or network!host!service"));
  }

  private static Optional<DialString> hostAndPort(String network, String text) {
    int colon = text.lastIndexOf(':');
    String host = text.substring(0, Math.max(0, colon));
    boolean bracketed = host.startsWith("[") && host.endsWith("]");
    host = bracketed ? host.substring(1, host.length() - 1) : host;
    String port = text.substring(colon + 1);
    return host.isEmpty()
            || port.isEmpty()
            || text.contains("/")
            || (!bracketed && host.contains(":"))
        ? Optional.empty()
        : Optional.of(new DialString(network, host, port));
  }

  /** Returns the service as a port number, if it is one from 0 to 65535. */
  public OptionalInt port() {
    int port = 0;
    for (int i = 0; i < service.length(); i++) {
      int digit = service.charAt(i) - '0';
      port = port * 10 + digit;
      if (digit < 0 || digit > 9 || port > 0xffff) {
        return OptionalInt.empty();
      }
    }
    return service.isEmpty() ? OptionalInt.empty() : OptionalInt.of(port);
  }

  @Override
  public String toString() {
    return network + "!" + host + (service.isEmpty() ? "" : "!" + service);
  }
}
