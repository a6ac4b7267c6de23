package org.ninep.registry.zookeeper.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SocketChannel;
import java.util.Arrays;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.client.Client;
import org.ninep.protocol.client.Credentials;
import org.ninep.protocol.client.Fid;

/**
 * Measures how long a change on one running server takes to show on another: from sending a write
 * to the first until a blocked read of {@code event} returns on the second. Its arguments are their
 * {@code registry} sockets, and nothing else may be changing the registry.
 */
public final class Propagation {
  private static final int WARM_UP = 2000;
  private static final int SAMPLES = 2000;

  private Propagation() {}

  public static void main(String[] sockets) throws IOException {
    if (sockets.length != 2) {
      System.err.println("usage: Propagation SOCKET SOCKET");
      System.exit(2);
    }
    Credentials user = Credentials.of("probe");
    try (Client first = dial(sockets[0]);
        Client second = dial(sockets[1]);
        Fid event = second.attach(user, "").open("event", OpenMode.OREAD);
        Fid service = first.attach(user, "").open("new", OpenMode.OWRITE)) {
      long[] acknowledged = new long[SAMPLES];
      long[] shown = new long[SAMPLES];
      for (int i = -WARM_UP; i < SAMPLES; i++) {
        CompletableFuture<Long> seen =
            event
                .startRead(0, 64)
                .result()
                .thenApply(line -> System.nanoTime())
                .toCompletableFuture();
        long start = System.nanoTime();
        service.write(0, ((i == -WARM_UP ? "probe n " : "n ") + i).getBytes(UTF_8));
        acknowledged[Math.max(i, 0)] = System.nanoTime() - start;
        shown[Math.max(i, 0)] = seen.join() - start;
      }
      report("acknowledged", acknowledged);
      report("shown on the other", shown);
    }
  }

  private static Client dial(String socket) throws IOException {
    SocketChannel channel = SocketChannel.open(UnixDomainSocketAddress.of(socket));
    return Client.over(channel, channel);
  }

  private static void report(String what, long[] nanos) {
    Arrays.sort(nanos);
    System.out.printf(
        Locale.ROOT,
        "%s: median %.1f ms, 99th percentile %.1f ms%n",
        what,
        nanos[SAMPLES / 2] / 1e6,
        nanos[SAMPLES * 99 / 100] / 1e6);
  }
}
