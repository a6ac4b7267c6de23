package org.ninep.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.support.Threads;

/**
 * Well-behaved clients beside every kind of greedy one, on a server with a 512 MiB heap. Each
 * minute it prints what the server holds.
 */
final class Soak {
  private static final int SERVICES = 100_000;
  private static final int BIG = 1_000_000;

  /** Takes as much as it can of something. The connections are held a while, then dropped. */
  private interface Greed {
    void grab(Workload.Opened held) throws IOException;
  }

  private final Servers servers;
  private final AtomicLong served = new AtomicLong();
  private final AtomicLong failed = new AtomicLong();
  private final AtomicLong refused = new AtomicLong();
  private volatile boolean running = true;

  Soak(Servers servers) {
    this.servers = servers;
  }

  /** Returns whether the server lived, and refused no well-behaved client anything. */
  boolean run(int minutes) throws IOException, InterruptedException {
    Path database = servers.folder().resolve("services");
    Files.write(
        database,
        IntStream.range(0, SERVICES)
            .mapToObj(i -> "service=tcp!h" + i + "!80 kind=web id=" + i)
            .toList());
    Process server = servers.ninep("-Xmx512m", "--registry-db", database.toString());
    ExecutorService threads = Executors.newCachedThreadPool(Threads.named("soak"));
    threads.execute(this::behave);
    List<Greed> kinds =
        List.of(
            this::slowReaders,
            this::halfMessages,
            this::unreadReplies,
            this::snapshots,
            this::idleConnections,
            this::manyFids);
    kinds.forEach(kind -> threads.execute(() -> misbehave(kind)));
    System.out.println(
        "minute  live heap MiB  resident MiB  threads  descriptors  served  failed  greedy refused");
    for (int minute = 1; minute <= minutes && !server.waitFor(1, TimeUnit.MINUTES); minute++) {
      report(String.valueOf(minute), server);
    }
    running = false;
    threads.shutdownNow();
    if (server.waitFor(15, TimeUnit.SECONDS)) {
      System.out.println(
          "the server died: " + Files.readString(servers.folder().resolve("ninep.log")));
      return false;
    }
    report("after", server);
    return failed.get() == 0;
  }

  private void behave() {
    for (int i = 0; running; i++) {
      try (Link link = new Link(servers.socket("ninep"))) {
        int port = link.open("plumb/bench", OpenMode.OREAD);
        int send = link.open("plumb/send", OpenMode.OWRITE);
        int find = link.open("registry/find", OpenMode.ORDWR);
        int cs = link.open("net/cs", OpenMode.ORDWR);
        int kept = link.open("registry/new", OpenMode.OWRITE.withRemoveOnClose(true));
        link.write(kept, "kept" + i + " persist 1").await(1);
        for (int round = 0; round < 200; round++) {
          link.write(send, "soak\nbench\n/\ntext\n\n2\nhi").read(port, 0, 8000).await(2);
          link.write(find, "id " + round)
              .read(find, 0, 8000)
              .write(cs, "tcp!192.0.2.1!564")
              .read(cs, 0, 8000)
              .await(4);
          link.open(100, "registry/new", OpenMode.OWRITE)
              .write(100, "churn" + i + " kind web")
              .clunk(100)
              .await(4);
          served.addAndGet(4);
        }
      } catch (IOException e) {
        if (running) {
          failed.incrementAndGet();
          System.out.println("a well-behaved client failed: " + e.getMessage());
        }
      }
    }
  }

  private void misbehave(Greed kind) {
    while (running) {
      try (Workload.Opened held = new Workload.Opened()) {
        try {
          kind.grab(held);
        } catch (IOException e) {
          refused.incrementAndGet();
        }
        Thread.sleep(5000 + ThreadLocalRandom.current().nextInt(10_000));
      } catch (IOException | InterruptedException e) {
        return;
      }
    }
  }

  private void slowReaders(Workload.Opened held) throws IOException {
    Link link = big(held, "plumb");
    int send = link.open("send", OpenMode.OWRITE);
    byte[] message = ("soak\nstalled\n/\ntext\n\n" + BIG + "\n" + "x".repeat(BIG)).getBytes(UTF_8);
    for (int i = 0; i < 400; i++) {
      if (i % 30 == 0) {
        link.open("stalled", OpenMode.OREAD);
      }
      link.write(send, message).await(1);
    }
  }

  private void halfMessages(Workload.Opened held) throws IOException {
    Link link = big(held, "plumb");
    for (int i = 0; i < 40; i++) {
      int send = link.open("send", OpenMode.OWRITE);
      link.write(send, "soak\nstalled\n/\ntext\n\n16000000\n").await(1);
      for (int part = 0; part < 15; part++) {
        link.write(send, new byte[BIG]).await(1);
      }
    }
  }

  private void unreadReplies(Workload.Opened held) throws IOException {
    for (int i = 0; i < 60; i++) {
      Link link = big(held, "registry");
      int index = link.open("index", OpenMode.OREAD);
      for (int read = 0; read < 200; read++) {
        link.read(index, 0, BIG);
      }
      link.send();
    }
  }

  private void snapshots(Workload.Opened held) throws IOException {
    Link link = held.add(new Link(servers.socket("registry")));
    for (int i = 0; i < 5000; i++) {
      link.read(link.open("index", OpenMode.OREAD), 0, 1000).await(1);
    }
  }

  private void idleConnections(Workload.Opened held) throws IOException {
    for (int i = 0; i < 5000; i++) {
      held.add(new Link(servers.socket("net")));
    }
  }

  private void manyFids(Workload.Opened held) throws IOException {
    Link link = held.add(new Link(servers.socket("net")));
    for (int fid = 1; fid < 100_000; fid++) {
      link.open(fid, "cs", OpenMode.ORDWR);
      if (fid % 100 == 0) {
        link.await(200);
      }
    }
  }

  private Link big(Workload.Opened held, String socket) throws IOException {
    return held.add(new Link(servers.socket(socket), Link.MSIZE));
  }

  private void report(String minute, Process server) throws IOException {
    Footprint footprint = new Footprint(server);
    System.out.printf(
        "%6s %14d %13d %8d %12d %7d %7d %15d%n",
        minute,
        footprint.liveBytes() >> 20,
        footprint.residentBytes() >> 20,
        footprint.threads(),
        footprint.descriptors(),
        served.getAndSet(0),
        failed.get(),
        refused.get());
  }
}
