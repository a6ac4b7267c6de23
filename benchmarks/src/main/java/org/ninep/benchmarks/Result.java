package org.ninep.benchmarks;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.HdrHistogram.ConcurrentHistogram;
import org.HdrHistogram.Histogram;
import org.ninep.protocol.support.Threads;

/**
 * How one server did under one load.
 *
 * @param rate operations a second
 * @param p50 the median time of a round, in microseconds
 */
record Result(String load, String server, double rate, long p50, long p99) {
  static final String HEADING =
      "%-36s %-12s %12s %9s %9s %9s"
          .formatted("load", "server", "per second", "p50 µs", "p99 µs", "ratio");

  private static final Duration WARM_UP = Duration.ofSeconds(6);
  private static final Duration MEASURED = Duration.ofSeconds(4);
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  /** Runs each client on a thread of its own. */
  static Result measure(String load, String server, List<Load> clients) throws Exception {
    run(clients, WARM_UP, new ConcurrentHistogram(3));
    Histogram rounds = new ConcurrentHistogram(3);
    double rate = run(clients, MEASURED, rounds);
    return new Result(
        load, server, rate, rounds.getValueAtPercentile(50), rounds.getValueAtPercentile(99));
  }

  private static double run(List<Load> clients, Duration length, Histogram rounds)
      throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(clients.size(), Threads.named("load"));
    try {
      long start = System.nanoTime();
      List<Future<Long>> counts =
          clients.stream()
              .map(client -> threads.submit(() -> repeat(client, start + length.toNanos(), rounds)))
              .toList();
      long operations = 0;
      for (Future<Long> count : counts) {
        operations += count.get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
      }
      return operations * 1e9 / (System.nanoTime() - start);
    } finally {
      threads.shutdownNow();
    }
  }

  private static long repeat(Load client, long end, Histogram rounds) throws Exception {
    long operations = 0;
    for (long before = System.nanoTime(); before < end; ) {
      operations += client.round();
      long after = System.nanoTime();
      rounds.recordValue((after - before) / 1000);
      before = after;
    }
    return operations;
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT, "%-36s %-12s %,12.0f %,9d %,9d", load, server, rate, p50, p99);
  }
}
