package org.ninep.protocol.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import org.junit.jupiter.api.AfterEach;
import org.ninep.protocol.client.Client;
import org.ninep.protocol.client.Credentials;
import org.ninep.protocol.client.Fid;
import org.ninep.protocol.server.Peer;
import org.ninep.protocol.server.Server;
import org.ninep.protocol.support.Host;
import org.ninep.protocol.tree.Node;

/** Some files on a server of their own, as a client meets them. */
abstract class Served {
  private final Server server = new Server();
  private Client client;
  Fid root;

  /** Serves the files, and attaches as the server's user. */
  void serve(Node... files) throws IOException {
    Node directory = Node.directory("/", files);
    server.mount("t", () -> directory);
    client = Client.inProcess(server, Peer.owner());
    root = as(Host.user());
  }

  Fid as(String user) throws IOException {
    return client.attach(Credentials.of(user), "t");
  }

  static String read(Fid file, int count) throws IOException {
    return new String(file.read(0, count), UTF_8);
  }

  static void write(Fid file, String text) throws IOException {
    file.write(0, text.getBytes(UTF_8));
  }

  @AfterEach
  void stop() {
    client.close();
    server.close();
  }
}
