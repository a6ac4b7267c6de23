package org.ninep.protocol.client;

import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** A Unix socket on which a test plays the server, with a thread for each connection. */
final class StandIn implements AutoCloseable {
  interface Part {
    void play(SocketChannel client) throws Exception;
  }

  final Queue<SocketChannel> accepted = new ConcurrentLinkedQueue<>();
  private final Path path;
  private final ServerSocketChannel socket;

  StandIn(Path path, Part part) throws IOException {
    this.path = path;
    socket = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
    socket.bind(UnixDomainSocketAddress.of(path));
    background(
        () -> {
          while (true) {
            SocketChannel client = socket.accept();
            accepted.add(client);
            background(
                () -> {
                  try (client) {
                    part.play(client);
                  }
                });
          }
        });
  }

  String address() {
    return "unix!" + path;
  }

  @Override
  public void close() throws IOException {
    socket.close();
    Files.deleteIfExists(path);
    for (SocketChannel client : accepted) {
      client.close();
    }
  }

  private static void background(AutoCloseable work) {
    Thread thread =
        new Thread(
            () -> {
              try {
                work.close();
              } catch (Exception hungUp) {
                Thread.currentThread().interrupt();
              }
            });
    thread.setDaemon(true);
    thread.start();
  }
}
