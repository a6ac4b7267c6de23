package org.ninep.listener.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.ninep.listener.internal.file.Followed;
import org.ninep.listener.internal.password.Passwords;
import org.ninep.listener.internal.socket.Endpoint;
import org.ninep.listener.internal.socket.Sockets;
import org.ninep.listener.internal.tls.ServerTls;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.server.Server;
import org.ninep.protocol.support.socket.SocketFile;
import org.ninep.protocol.tree.Node;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A server's sockets, certificates and passwords, in a framework or a plain program alike. One
 * thread at a time configures or closes it.
 */
public final class Listening implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Listening.class);

  private final Sockets sockets;
  private final Passwords passwords;
  private @Nullable Followed<ServerTls> certificates;

  /** Listens nowhere yet. With 0 threads there is one to every two cores. */
  public Listening(Server server, int threads, Duration linger) {
    sockets = new Sockets(server, threads, linger);
    passwords = new Passwords(server);
  }

  /** Applies all of the settings, or throws and leaves all as it was. It may wait for a file. */
  public void configure(ListenerSettings settings) throws IOException {
    Followed<ServerTls> tls =
        settings.tls().isPresent() ? settings.tls().get().read(settings.fileLimit()) : null;
    Passwords.Users users =
        settings.users().isPresent()
            ? Passwords.Users.read(settings.users().get(), settings.fileLimit())
            : null;
    sockets.listen(endpoints(settings), settings.policy(), Optional.ofNullable(tls));
    passwords.use(users);
    use(tls);
    if (settings.policy().trustNames()) {
      LOG.warn("trust-names is on: anyone who can reach a tcp address is whoever they claim to be");
    }
  }

  /** Returns where it listens, as dial strings. Any thread may ask. */
  public List<String> addresses() {
    return sockets.addresses();
  }

  /** Returns the file through which the owner changes the users. */
  public Node usersFile() {
    return passwords.file();
  }

  @Override
  public void close() {
    use(null);
    passwords.close();
    sockets.close();
  }

  private void use(@Nullable Followed<ServerTls> tls) {
    if (certificates != null) {
      certificates.close();
    }
    certificates = tls;
    if (tls != null) {
      tls.follow(() -> LOG.info("new connections get the certificates as they now are"));
    }
  }

  private static List<Endpoint> endpoints(ListenerSettings settings) throws NinepException {
    List<Endpoint> endpoints = new ArrayList<>();
    if (!settings.posted().isEmpty()) {
      Path folder = SocketFile.makeFolder(settings.namespace());
      settings
          .posted()
          .forEach(
              post ->
                  endpoints.add(
                      new Endpoint.Unix(folder.resolve(post.getKey()), post.getValue(), true)));
    }
    endpoints.addAll(settings.endpoints());
    return endpoints;
  }
}
