package org.ninep.listener.internal.socket;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.support.socket.WellKnownPorts;
import org.ninep.protocol.text.DialString;

/** Somewhere to listen. */
public sealed interface Endpoint {
  /** Returns the only tree that it serves, or empty for the whole name space. */
  String tree();

  /** Returns the endpoint of a {@code listen} address. */
  static Endpoint parse(String text, String tree) throws NinepException {
    DialString address = DialString.parseTyped(text);
    if (address.network().equals("unix")) {
      try {
        return new Unix(Path.of(address.host()).toAbsolutePath().normalize(), tree, false);
      } catch (InvalidPathException e) {
        throw new NinepException(Printable.escape(text) + ": not a file name");
      }
    }
    if (!List.of("tcp", "tls", "p9any", "inferno").contains(address.network())) {
      throw new NinepException(text + ": the network must be tcp, tls, unix, p9any or inferno");
    }
    int port =
        WellKnownPorts.of(address)
            .orElseThrow(
                () -> new NinepException(text + ": the port must be a number up to 65535"));
    // Inferno mounts its own registry at this port with no aname, and finds index at the top.
    boolean registry = address.network().equals("inferno") && port == 6675 && tree.isEmpty();
    return new Inet(address.network(), address.host(), port, registry ? "registry" : tree);
  }

  /**
   * A Unix socket.
   *
   * @param posted whether it is for the owner alone
   */
  record Unix(Path path, String tree, boolean posted) implements Endpoint {
    @Override
    public String toString() {
      return "unix!" + path;
    }
  }

  /** A TCP port. The host {@code *} is every interface, and the port 0 is any that is free. */
  record Inet(String network, String host, int port, String tree) implements Endpoint {
    /** Returns whether clients must go through another system's login, which a bundle offers. */
    public boolean hasLogin() {
      return !tls() && !network.equals("tcp");
    }

    boolean tls() {
      return network.equals("tls");
    }

    @Override
    public String toString() {
      return network + "!" + host + "!" + port;
    }
  }
}
