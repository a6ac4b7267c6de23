package org.ninep.protocol.client;

import java.io.IOException;
import java.nio.file.Path;
import org.ninep.protocol.server.Server;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Connects to 9P servers. In a framework the listener bundle provides one as a service; any other
 * program uses {@link #standard}. The caller closes what it is given.
 */
@ProviderType
public interface Dialer {
  /**
   * Returns the dialler of a program beside the server. Its local name space is the one whose
   * socket is posted in {@code $NAMESPACE}, or in the default folder.
   */
  static Dialer standard() {
    return new SocketDialer(null, null, Negotiation.PATIENCE);
  }

  /** Returns a dialler whose local name space is the one that is posted in a given folder. */
  static Dialer posted(Path namespace) {
    return new SocketDialer(null, namespace, Negotiation.PATIENCE);
  }

  /** Returns a dialler whose local name space is a server in this process. */
  static Dialer of(Server server) {
    return new SocketDialer(server, null, Negotiation.PATIENCE);
  }

  /** Connects to the whole local name space, as the person who runs the server. */
  Client local() throws IOException;

  /**
   * Connects to {@code unix!path}, {@code tcp!host!port}, {@code host:port} or {@code
   * tls!host!port}. Names, {@code net!} and {@code $server} go through the local cs, and each
   * address that it gives is tried.
   *
   * @param credentials the certificates for TLS; the rest is for {@link Client#attach}
   */
  Client dial(String address, Credentials credentials) throws IOException;
}
