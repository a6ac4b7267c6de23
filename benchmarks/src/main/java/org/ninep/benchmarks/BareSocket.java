package org.ninep.benchmarks;

import java.io.EOFException;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.ninep.protocol.support.Threads;

/**
 * The floor under a load: as many bytes on as many Unix sockets, sent back unread by a thread on
 * each. It shows what the client, the kernel and the waking of threads cost by themselves.
 */
record BareSocket(Path folder) {
  static final String NAME = "bare socket";

  /** The size of a Tread, and of a Twrite less its data. */
  static final int REQUEST = 23;

  /** Returns a load whose round is {@code window} requests on each socket, of the given sizes. */
  Workload echo(String name, int window, int... sizes) {
    return new Workload(
        name,
        opened -> {
          List<SocketChannel> sockets = new ArrayList<>();
          List<ByteBuffer> batches = new ArrayList<>();
          for (int size : sizes) {
            sockets.add(opened.add(connect()));
            batches.add(ByteBuffer.allocateDirect(window * size));
          }
          return List.of(
              () -> {
                for (int i = 0; i < sizes.length; i++) {
                  sockets.get(i).write(batches.get(i).clear());
                }
                for (int i = 0; i < sizes.length; i++) {
                  fill(batches.get(i).clear(), sockets.get(i));
                }
                return window;
              });
        });
  }

  private static void fill(ByteBuffer batch, SocketChannel socket) throws IOException {
    while (batch.hasRemaining()) {
      if (socket.read(batch) < 0) {
        throw new EOFException("the echo has stopped");
      }
    }
  }

  private SocketChannel connect() throws IOException {
    UnixDomainSocketAddress address = UnixDomainSocketAddress.of(folder.resolve("echo"));
    try (ServerSocketChannel listener = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
      listener.bind(address);
      SocketChannel ours = SocketChannel.open(address);
      SocketChannel theirs = listener.accept();
      Threads.named("echo").newThread(() -> sendBack(theirs)).start();
      return ours;
    } finally {
      Files.deleteIfExists(address.getPath());
    }
  }

  private static void sendBack(SocketChannel socket) {
    ByteBuffer bytes = ByteBuffer.allocateDirect(64 << 10);
    try (socket) {
      while (socket.read(bytes.clear()) >= 0) {
        socket.write(bytes.flip());
      }
    } catch (IOException e) {
      System.err.println("the echo failed: " + e.getMessage());
    }
  }
}
