package org.ninep.protocol.server;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;

/** What a server has done since it started. Any thread may count. */
final class Statistics {
  /** The upper bounds of the latency histogram. */
  private static final long[] MICROS = {
    50,
    100,
    250,
    500,
    1_000,
    2_500,
    5_000,
    10_000,
    25_000,
    50_000,
    100_000,
    250_000,
    500_000,
    1_000_000,
    2_500_000,
    10_000_000
  };

  final LongAdder connections = new LongAdder();
  final LongAdder requests = new LongAdder();
  final LongAdder errors = new LongAdder();
  final LongAdder dropped = new LongAdder();

  private final List<LongAdder> buckets =
      Stream.generate(LongAdder::new).limit(MICROS.length + 1L).toList();
  private final LongAdder totalMicros = new LongAdder();

  /** Counts some requests that took equally long, as those that are answered together do. */
  void answered(int count, long nanos) {
    long micros = (nanos + 500) / 1000;
    int bucket = 0;
    while (bucket < MICROS.length && micros > MICROS[bucket]) {
      bucket++;
    }
    buckets.get(bucket).add(count);
    totalMicros.add(count * micros);
  }

  /** Each {@code latency} line counts all the requests that took up to so many seconds. */
  List<String> lines() {
    List<String> lines = new ArrayList<>();
    lines.add("accepted " + connections);
    lines.add("requests " + requests);
    lines.add("errors " + errors);
    lines.add("dropped " + dropped);
    long count = 0;
    for (int i = 0; i < buckets.size(); i++) {
      count += buckets.get(i).sum();
      lines.add("latency " + (i < MICROS.length ? seconds(MICROS[i]) : "+Inf") + " " + count);
    }
    lines.add("latency-sum " + seconds(totalMicros.sum()));
    return lines;
  }

  private static String seconds(long micros) {
    return BigDecimal.valueOf(micros, 6).stripTrailingZeros().toPlainString();
  }
}
