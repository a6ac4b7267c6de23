package org.ninep.benchmarks;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.ninep.protocol.OpenMode;

/** Small reads from the start of one file, on any server that speaks 9P2000. */
record ReadLoads(String address, String path) {
  private static final int COUNT = 64;

  List<Workload> all() {
    return windows().mapToObj(n -> new Workload(name(n), opened -> read(opened, n))).toList();
  }

  static List<Workload> floor(BareSocket socket) {
    return windows().mapToObj(n -> socket.echo(name(n), n, BareSocket.REQUEST)).toList();
  }

  private static IntStream windows() {
    return IntStream.of(1, 32);
  }

  private static String name(int window) {
    return "small reads, " + window + " in flight";
  }

  private List<Load> read(Workload.Opened opened, int window) throws IOException {
    Link link = opened.add(new Link(address));
    int[] fids = new int[window];
    for (int i = 0; i < window; i++) {
      fids[i] = link.open(path, OpenMode.OREAD);
    }
    if (!link.read(fids[0], 0, COUNT).awaitData(1).hasRemaining()) {
      throw new IOException(path + " is empty");
    }
    return List.of(
        () -> {
          for (int fid : fids) {
            link.read(fid, 0, COUNT);
          }
          link.await(window);
          return window;
        });
  }
}
