package org.ninep.listener.internal.socket;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.socket.SocketFile;
import org.ninep.protocol.text.DialString;

/** Somewhere to listen. */
public sealed interface Endpoint {
  /** Returns the endpoint of a {@code listen} address. */
  static Endpoint parse(String text) throws NinepException {
    DialString address = DialString.parse(text);
    if (address.network().equals("unix")) {
      return new Unix(Path.of(address.host()).toAbsolutePath().normalize(), "", false);
    }
    if (!List.of("tcp", "tls").contains(address.network())) {
      throw new NinepException(text + ": the network must be tcp, tls or unix");
    }
    int port =
        switch (address.service()) {
          case "9fs" -> 564;
          case "styx" -> 6666;
          case "registry" -> 6675;
          default ->
              address
                  .port()
                  .orElseThrow(
                      () -> new NinepException(text + ": the port must be a number up to 65535"));
        };
    return new Inet(address.host(), port, address.network().equals("tls"));
  }

  /** Returns the posted sockets, and makes their folder, which is the default if it is empty. */
  static List<Endpoint> posted(String namespace) throws NinepException {
    Path folder = SocketFile.makeFolder(namespace);
    return Stream.of("ninep", "plumb", "registry", "net")
        .<Endpoint>map(
            name -> new Unix(folder.resolve(name), name.equals("ninep") ? "" : name, true))
        .toList();
  }

  /**
   * A Unix socket.
   *
   * @param tree the only tree that it serves, or empty
   * @param posted whether it is for the owner alone
   */
  record Unix(Path path, String tree, boolean posted) implements Endpoint {
    @Override
    public String toString() {
      return "unix!" + path;
    }
  }

  /** A TCP port. The host {@code *} is every interface, and the port 0 is any that is free. */
  record Inet(String host, int port, boolean tls) implements Endpoint {
    @Override
    public String toString() {
      return (tls ? "tls!" : "tcp!") + host + "!" + port;
    }
  }
}
