package org.ninep.listener;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import org.ninep.listener.internal.ListenerSettings;
import org.ninep.listener.internal.Listening;
import org.ninep.listener.internal.socket.Endpoint;
import org.ninep.listener.internal.socket.Policy;
import org.ninep.listener.internal.tls.ServerTls;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.server.Server;
import org.ninep.protocol.support.socket.SocketFile;
import org.ninep.protocol.text.FileLimit;
import org.ninep.protocol.tree.FileTree;

/**
 * Serves a file tree, or a whole {@link Server}, on sockets.
 *
 * <pre>{@code
 * try (Listener listener = Listener.at("127.0.0.1:5640").post("clock").serve(tree)) {
 *   listener.await();
 * }
 * }</pre>
 *
 * <p>It decides who a client is as the ninep server does. On a Unix socket this program's own user
 * may go by any name, and another user has their login name. On TCP a client that shows no
 * certificate or password is {@code none} if it is on this host, and is otherwise refused.
 *
 * <p>Any thread may use it. Its threads are daemons, so they do not keep a program running.
 */
public final class Listener implements AutoCloseable {
  private static final String ONLY_TREE = "tree";

  private final Listening listening;
  private final @Nullable Server ownServer;
  private final CountDownLatch closed = new CountDownLatch(1);

  private Listener(Listening listening, @Nullable Server ownServer) {
    this.listening = listening;
    this.ownServer = ownServer;
  }

  /**
   * Starts to describe a listener at some addresses: {@code host:port}, {@code tcp!host!port},
   * {@code tls!host!port} or {@code unix!path}. The host {@code *} is every interface, and the port
   * 0 is any that is free.
   */
  public static Builder at(String... addresses) {
    return new Builder(List.of(addresses));
  }

  /** Returns where it listens, as dial strings: the posted sockets, then the other addresses. */
  public List<String> addresses() {
    return listening.addresses();
  }

  /** Waits until another thread closes it. */
  public void await() throws InterruptedException {
    closed.await();
  }

  /** Closes its sockets and connections, and waits for its threads. This may be repeated. */
  @Override
  public synchronized void close() {
    if (closed.getCount() > 0) {
      listening.close();
      if (ownServer != null) {
        ownServer.close();
      }
      closed.countDown();
    }
  }

  /** Where to listen, and whom to let in. One thread uses it. */
  public static final class Builder {
    private final List<String> addresses;
    private final List<String> posted = new ArrayList<>();
    private boolean anonymous;
    private boolean trustNames;
    private @Nullable Path certificate;
    private @Nullable Path key;
    private @Nullable Path authority;
    private @Nullable Path users;

    private Builder(List<String> addresses) {
      this.addresses = addresses;
    }

    /** Also posts a private socket, {@code $NAMESPACE/name}, where {@code 9p ls name} finds it. */
    public Builder post(String name) {
      posted.add(name);
      return this;
    }

    /** Lets clients on other hosts in as {@code none}, with no proof. */
    public Builder anonymous() {
      anonymous = true;
      return this;
    }

    /** Takes plain TCP clients for whoever they claim to be, as a kernel's mount needs. */
    public Builder trustNames() {
      trustNames = true;
      return this;
    }

    /** Gives the PEM files that {@code tls!} addresses need. They are followed as they change. */
    public Builder certificate(Path chain, Path key) {
      this.certificate = chain;
      this.key = key;
      return this;
    }

    /** Takes a client for the common name of its certificate, if one of these vouches for that. */
    public Builder authority(Path certificates) {
      authority = certificates;
      return this;
    }

    /** Lets users log in by password, from a file such as {@code ninep adduser} writes. */
    public Builder users(Path file) {
      users = file;
      return this;
    }

    /** Binds every address or none, and serves one tree as the root. */
    public Listener serve(FileTree tree) throws IOException {
      Server server = new Server();
      try {
        server.mount(ONLY_TREE, tree);
        return new Listener(listen(server, ONLY_TREE), server);
      } catch (IOException | RuntimeException e) {
        server.close();
        throw e;
      }
    }

    /** Binds every address or none, and serves a server's trees. The caller closes the server. */
    public Listener serve(Server server) throws IOException {
      return new Listener(listen(server, ""), null);
    }

    private Listening listen(Server server, String tree) throws IOException {
      ListenerSettings settings = settings(tree);
      Duration linger = Duration.of(ListenerSettings.LINGER_MICROS, ChronoUnit.MICROS);
      Listening listening = new Listening(server, 0, linger);
      try {
        listening.configure(settings);
        return listening;
      } catch (IOException | RuntimeException e) {
        listening.close();
        throw e;
      }
    }

    private ListenerSettings settings(String tree) throws NinepException {
      if (addresses.isEmpty() && posted.isEmpty()) {
        throw new NinepException("nowhere to listen: give an address, or a name to post");
      }
      for (String name : posted) {
        SocketFile.checkName(name);
      }
      List<Endpoint> endpoints = new ArrayList<>();
      for (String address : addresses) {
        endpoints.add(Endpoint.parse(address, tree));
      }
      return new ListenerSettings(
          "",
          posted.stream().map(name -> Map.entry(name, tree)).toList(),
          endpoints,
          Policy.of(anonymous, trustNames),
          certificate == null || key == null
              ? Optional.empty()
              : Optional.of(new ServerTls.Source(certificate, key, Optional.ofNullable(authority))),
          Optional.ofNullable(users),
          new FileLimit("users and PEM files", ListenerSettings.MAX_FILE));
    }
  }
}
