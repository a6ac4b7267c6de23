package org.ninep.protocol.client;

import java.io.IOException;
import org.osgi.annotation.versioning.ProviderType;

/** Connects to 9P servers. The listener bundle provides it. The caller closes what it is given. */
@ProviderType
public interface Dialer {
  /** Connects to the whole local name space, as the person who runs the server. */
  Client local() throws IOException;

  /**
   * Connects to {@code unix!path}, {@code tcp!host!port} or {@code tls!host!port}. Names, {@code
   * net!} and {@code $server} go through the local cs, and each address that it gives is tried.
   *
   * @param credentials the certificates for TLS; the rest is for {@link Client#attach}
   */
  Client dial(String address, Credentials credentials) throws IOException;
}
