package org.ninep.benchmarks.micro;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.ninep.plumber.internal.message.Text;
import org.ninep.plumber.internal.regexp.MachineCache;
import org.ninep.plumber.internal.regexp.Match;
import org.ninep.plumber.internal.regexp.Regexp;
import org.ninep.protocol.NinepException;
import org.openjdk.jmh.annotations.Benchmark;

/** A file address, as a rule for an editor matches it. */
public class Matching extends Micro {
  private final Text address = Text.of("src/server/handler.c:120:7");
  private final Text line = Text.of("error at src/server/handler.c:120:7: expected ;");
  private final Regexp regexp;

  public Matching() {
    try {
      regexp =
          Regexp.compile(
              "([a-zA-Z0-9_./\\-]+):([0-9]+)(:([0-9]+))?", 10, new MachineCache(1 << 20));
    } catch (NinepException e) {
      throw new IllegalStateException(e);
    }
  }

  @Benchmark
  public @Nullable Match whole() {
    return regexp.matchAll(address);
  }

  @Benchmark
  public Text wholeWithGroups() {
    return requireNonNull(regexp.matchAll(address)).group(2);
  }

  @Benchmark
  public @Nullable Match aroundClick() {
    return regexp.matchAround(line, 20);
  }
}
