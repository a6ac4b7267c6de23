package org.ninep.registry.zookeeper.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/** A loopback relay to one ZooKeeper node, which a test can cut or make lose what it carries. */
final class Link implements AutoCloseable {
  private final InetAddress loopback = InetAddress.getByName("127.0.0.1");
  private final ServerSocket listener = new ServerSocket(0, 50, loopback);
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final int port;
  private volatile boolean cut;

  /** A request with this text is lost, or else what comes back after it; then the link is cut. */
  private volatile String doomed = "";

  private volatile boolean delivered;
  private volatile boolean deaf;

  Link(int port) throws IOException {
    this.port = port;
    threads.execute(this::accept);
  }

  String address() {
    return "127.0.0.1:" + listener.getLocalPort();
  }

  /** Lets the next request that has a text through, and nothing come back from then on. */
  void loseReplyTo(String text) {
    delivered = true;
    doomed = text;
  }

  /** Cuts the link in place of passing on the next request that has a text. */
  void loseRequest(String text) {
    delivered = false;
    doomed = text;
  }

  void cut() {
    cut = true;
    sockets.forEach(this::drop);
  }

  void mend() {
    doomed = "";
    deaf = false;
    cut = false;
  }

  @Override
  public void close() throws IOException {
    cut();
    listener.close();
    threads.shutdown();
  }

  private void accept() {
    while (!listener.isClosed()) {
      Socket near = null;
      try {
        near = listener.accept();
        relay(near, new Socket(loopback, port));
      } catch (IOException | RejectedExecutionException e) {
        drop(near);
      }
    }
  }

  private void relay(Socket near, Socket far) {
    sockets.addAll(List.of(near, far));
    threads.execute(() -> copy(near, far, true));
    threads.execute(() -> copy(far, near, false));
  }

  private void copy(Socket from, Socket to, boolean requests) {
    byte[] buffer = new byte[1 << 16];
    try {
      to.setTcpNoDelay(true);
      for (int n; (n = from.getInputStream().read(buffer)) > 0 && !cut; ) {
        String text = doomed;
        if (requests && !text.isEmpty() && new String(buffer, 0, n, UTF_8).contains(text)) {
          deaf = true;
          if (!delivered) {
            cut();
          }
        }
        if (requests || !deaf) {
          to.getOutputStream().write(buffer, 0, n);
        }
      }
    } catch (IOException e) {
      // One end has closed, and the other is about to.
    }
    drop(from);
    drop(to);
  }

  private void drop(@Nullable Socket socket) {
    try (socket) {
      sockets.removeIf(open -> open.equals(socket));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
