package org.ninep.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ninep.protocol.OpenMode;

/** Loads for a server that has {@code size} services and as many hosts. */
record ScaleLoads(Servers servers, int size) {
  static final int LARGE = 100_000;

  /** Writes the services, and returns the flag that loads them. */
  String services() throws IOException {
    return file(
        "--registry-db", i -> "service=tcp!h" + i + "!80 kind=web zone=z" + i % 10 + " id=" + i);
  }

  /** Writes the hosts, and returns the flag that loads them. */
  String hosts() throws IOException {
    return file(
        "--ndb", i -> "sys=h%d ip=10.%d.%d.%d".formatted(i, i >> 16, (i >> 8) & 255, i & 255));
  }

  private String file(String flag, IntFunction<String> line) throws IOException {
    List<String> lines = IntStream.range(0, size).mapToObj(line).toList();
    return flag + "=" + Files.write(servers.folder().resolve(flag.substring(2)), lines);
  }

  List<Workload> all() {
    return List.of(
        new Workload(
            "find, 32 in flight", opened -> ask(opened, "registry/find", i -> "kind web id " + i)),
        new Workload(RegistryLoads.CHURN, new RegistryLoads(servers.socket("registry"))::churn),
        new Workload(
            "cs, 32 in flight", opened -> ask(opened, "net/cs", i -> "tcp!h" + i + "!564")));
  }

  private List<Load> ask(Workload.Opened opened, String path, IntFunction<String> query)
      throws IOException {
    Link link = opened.add(new Link(servers.socket("ninep")));
    int[] fids = new int[RegistryLoads.WIDTH];
    for (int i = 0; i < fids.length; i++) {
      fids[i] = link.open(path, OpenMode.ORDWR);
    }
    Random random = new Random(1);
    return List.of(
        () -> {
          for (int fid : fids) {
            link.write(fid, query.apply(random.nextInt(size))).read(fid, 0, 8000);
          }
          if (!link.awaitData(2 * fids.length).hasRemaining()) {
            throw new IOException(path + " gave no answer");
          }
          return fids.length;
        });
  }
}
