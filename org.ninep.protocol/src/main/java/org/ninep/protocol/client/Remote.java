package org.ninep.protocol.client;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Host;
import org.ninep.protocol.support.Printable;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Where a server is, and how to log in to it. It is what the remote clients of the registry, the
 * plumber and cs are made from. It is immutable, and holds no connection.
 *
 * <pre>{@code
 * Remote here = Remote.local();
 * Remote there =
 *     Remote.at("tls!a.example.com!5641", "tls!b.example.com!5641")
 *         .withCredentials(Credentials.of("bob").withPassword(password));
 * }</pre>
 */
public final class Remote {
  private static final Duration TIMEOUT = Duration.ofSeconds(30);

  /** The trees that plan9port, a relay or ssh may have posted with no whole name space. */
  private static final List<String> POSTED_ALONE = List.of("plumb", "registry", "net");

  /** Hears when a client that reconnects is cut off, and when it is back. It should not block. */
  @ConsumerType
  public interface Observer {
    /** The first attempt to connect failed, or a connection ended. Retries are not reported. */
    void cutOff(IOException cause);

    /** A connection is ready for use, for the first time or after {@link #cutOff}. */
    default void connected(String address) {}
  }

  private final List<String> addresses;
  private final Credentials credentials;
  private final String aname;
  private final Dialer dialer;
  private final Duration timeout;
  private final @Nullable Observer observer;
  private final @Nullable Consumer<String> trace;

  private Remote(
      List<String> addresses,
      Credentials credentials,
      String aname,
      Dialer dialer,
      Duration timeout,
      @Nullable Observer observer,
      @Nullable Consumer<String> trace) {
    this.addresses = addresses;
    this.credentials = credentials;
    this.aname = aname;
    this.dialer = dialer;
    this.timeout = timeout;
    this.observer = observer;
    this.trace = trace;
  }

  /**
   * Returns this user's own server: the local name space of the dialler. If a dialler of posted
   * sockets finds none with the tree, it tries the tree's own posted socket, such as plan9port's
   * {@code plumb}.
   */
  public static Remote local() {
    return of(List.of());
  }

  /**
   * Returns a server at any of some addresses, which are tried in turn. See {@link Dialer#dial}.
   */
  public static Remote at(String address, String... others) {
    List<String> all = new ArrayList<>(List.of(address));
    all.addAll(List.of(others));
    return of(all);
  }

  private static Remote of(List<String> addresses) {
    Credentials us = Credentials.of(Host.user());
    return new Remote(addresses, us, "", Dialer.standard(), TIMEOUT, null, null);
  }

  /** Returns a copy that logs in so. The default is this user's name, with no proof. */
  public Remote withCredentials(Credentials credentials) {
    return new Remote(addresses, credentials, aname, dialer, timeout, observer, trace);
  }

  /** Returns a copy that attaches to this tree of the server, and not to its root. */
  public Remote withAname(String aname) {
    return new Remote(addresses, credentials, aname, dialer, timeout, observer, trace);
  }

  /** Returns a copy that uses this dialler, such as a framework's, and not the standard one. */
  public Remote withDialer(Dialer dialer) {
    return new Remote(addresses, credentials, aname, dialer, timeout, observer, trace);
  }

  /**
   * Returns a copy with this {@linkplain Client#setTimeout limit} on requests, in place of 30 s.
   */
  public Remote withTimeout(Duration timeout) {
    if (timeout.isNegative()) {
      throw new IllegalArgumentException("a negative time limit: " + timeout);
    }
    return new Remote(addresses, credentials, aname, dialer, timeout, observer, trace);
  }

  /** Returns a copy that tells an observer of being cut off, which otherwise goes to the log. */
  public Remote withObserver(Observer observer) {
    return new Remote(addresses, credentials, aname, dialer, timeout, observer, trace);
  }

  /** Returns a copy whose connections are {@linkplain Client#trace traced}. */
  public Remote withTrace(Consumer<String> trace) {
    return new Remote(addresses, credentials, aname, dialer, timeout, observer, trace);
  }

  /**
   * Connects to the first address that works, logs in, and returns the root. The caller closes its
   * {@linkplain Fid#client client}.
   */
  public Fid attach() throws IOException {
    IOException first = null;
    for (Route route : routes(POSTED_ALONE.contains(aname) ? aname : "")) {
      try {
        return route.attach();
      } catch (IOException e) {
        first = first == null ? e : first;
      }
    }
    throw requireNonNull(first);
  }

  @Override
  public String toString() {
    return addresses.isEmpty() ? "local" : Printable.escape(String.join(", ", addresses));
  }

  Credentials credentials() {
    return credentials;
  }

  String aname() {
    return aname;
  }

  Dialer dialer() {
    return dialer;
  }

  List<String> addresses() {
    return addresses;
  }

  Duration timeout() {
    return timeout;
  }

  @Nullable Observer observer() {
    return observer;
  }

  /** The addresses share the time limit, so that one that has hung leaves time for the next. */
  private Duration patience() {
    Duration all = timeout.isZero() ? Negotiation.PATIENCE : timeout;
    return Duration.ofNanos(TimeUnit.NANOSECONDS.convert(all) / Math.max(1, addresses.size()));
  }

  /** Returns the ways to reach a tree, best first. */
  List<Route> routes(String tree) {
    List<Route> routes = new ArrayList<>();
    for (String address : addresses) {
      routes.add(new Route(address, ""));
    }
    if (addresses.isEmpty()) {
      routes.add(new Route("local", ""));
      if (!tree.isEmpty() && dialer instanceof SocketDialer sockets && sockets.server() == null) {
        routes.add(new Route("local", tree));
      }
    }
    return routes;
  }

  /** One way to reach the server. */
  final class Route {
    private final String address;

    /** The name of a tree's own posted socket, or empty. */
    private final String socket;

    private Route(String address, String socket) {
      this.address = address;
      this.socket = socket;
    }

    private Client connect() throws IOException {
      Dialer chosen =
          dialer instanceof SocketDialer sockets ? sockets.withPatience(patience()) : dialer;
      if (!socket.isEmpty()) {
        return ((SocketDialer) chosen).posted(socket);
      }
      return addresses.isEmpty() ? chosen.local() : chosen.dial(address, credentials);
    }

    String address() {
      return address;
    }

    Fid attach() throws IOException {
      Client client = connect();
      try {
        client.setTimeout(timeout);
        if (trace != null) {
          client.trace(trace);
        }
        return client.attach(credentials, socket.isEmpty() ? aname : "");
      } catch (IOException e) {
        client.close();
        String place = Printable.escape(aname.isEmpty() ? address : address + " " + aname);
        throw e instanceof NinepException refusal
            ? new NinepException(place + ": " + refusal.getMessage(), refusal.errno())
            : new IOException(place + ": " + e.getMessage(), e);
      }
    }
  }
}
