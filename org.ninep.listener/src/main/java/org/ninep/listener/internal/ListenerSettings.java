package org.ninep.listener.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ninep.listener.internal.socket.Endpoint;
import org.ninep.listener.internal.socket.Policy;
import org.ninep.listener.internal.tls.ServerTls;
import org.ninep.protocol.text.FileLimit;

/**
 * Where to listen, and whom to let in. Making one touches no file.
 *
 * @param namespace the folder of posted sockets, or empty for the default
 * @param posted the name of each socket to post there, and the tree that it serves
 */
public record ListenerSettings(
    String namespace,
    List<Map.Entry<String, String>> posted,
    List<Endpoint> endpoints,
    Policy policy,
    Optional<ServerTls.Source> tls,
    Optional<Path> users,
    FileLimit fileLimit) {
  public static final int MAX_FILE = 4 << 20;
  public static final int LINGER_MICROS = 100;
}
