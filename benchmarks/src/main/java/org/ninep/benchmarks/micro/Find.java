package org.ninep.benchmarks.micro;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.ninep.registry.internal.catalog.Catalog;
import org.ninep.registry.internal.catalog.Filter;
import org.ninep.registry.store.Stored;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** One service among many, by a pair that all of them have and a pair that is its own. */
public class Find extends Micro {
  @Param({"1000", "100000"})
  public int services;

  private final Catalog catalog = new Catalog();
  private int next;

  @Setup
  public void fill() {
    for (int i = 0; i < services; i++) {
      catalog.change(
          "s" + i, new Stored("s" + i, i, 1, 0, Stored.Lifetime.HELD, "bench", pairs(i)));
    }
  }

  @Benchmark
  public boolean byTwoPairs() {
    next = (next + 7919) % services;
    Filter filter = new Filter(pairs(next));
    var found = catalog.candidates(filter).from(0);
    return filter.matches(requireNonNull(found));
  }

  private static List<String> pairs(int id) {
    return List.of("kind", "web", "id", Integer.toString(id));
  }
}
