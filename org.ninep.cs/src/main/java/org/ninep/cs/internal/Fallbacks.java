package org.ninep.cs.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ninep.cs.internal.host.GuardedSource;
import org.ninep.cs.internal.host.Machine;
import org.ninep.protocol.NinepException;

/**
 * The registry, the address sources and the host. Any thread that may block can ask them; the one
 * that serves clients uses {@link #atOnce}.
 */
final class Fallbacks implements Lookups {
  private final Machine machine;
  private final Supplier<CsSettings> settings;
  private final AtomicInteger lookups = new AtomicInteger();
  private final LongAdder totalLookups = new LongAdder();
  private volatile @Nullable String hostName;
  private volatile @Nullable Function<String, List<String>> registry;
  private volatile List<GuardedSource> sources = List.of();

  Fallbacks(Machine machine, Supplier<CsSettings> settings) {
    this.machine = machine;
    this.settings = settings;
  }

  /** Says that a query needs something that may block. */
  static final class WouldBlock extends RuntimeException {
    WouldBlock() {
      super(null, null, false, false);
    }
  }

  /** Sets what gives the names of the services with a {@code name}; null while there is none. */
  void useRegistry(@Nullable Function<String, List<String>> registry) {
    this.registry = registry;
  }

  /** Sets the sources, in the order to ask them. */
  void useSources(List<GuardedSource> sources) {
    this.sources = List.copyOf(sources);
  }

  @Override
  public String sysname() {
    String known = knownSysname();
    if (known == null) {
      known = machine.name();
      hostName = known;
    }
    return known;
  }

  private @Nullable String knownSysname() {
    String configured = settings.get().sysname();
    return configured.isEmpty() ? hostName : configured;
  }

  @Override
  public List<String> registered(String server) {
    Function<String, List<String>> current = registry;
    return current == null ? List.of() : current.apply(server);
  }

  @Override
  public List<String> addresses(String host) throws NinepException {
    for (GuardedSource source : sources) {
      List<String> found = source.addresses(host, settings.get().limits().sourceTime());
      if (!found.isEmpty()) {
        return found;
      }
    }
    if (!settings.get().dns()) {
      return List.of();
    }
    int limit = settings.get().limits().lookups();
    try {
      if (lookups.incrementAndGet() > limit) {
        throw NinepException.overLimit("lookups under way at the host (max.lookups)", limit);
      }
      totalLookups.increment();
      return machine.addresses(host);
    } finally {
      lookups.decrementAndGet();
    }
  }

  @Override
  public OptionalInt port(String protocol, String service) {
    return machine.port(protocol, service);
  }

  /** Returns a view that throws {@link WouldBlock} in place of any call that might. */
  Lookups atOnce() {
    return new Lookups() {
      @Override
      public String sysname() {
        String known = knownSysname();
        if (known == null) {
          throw new WouldBlock();
        }
        return known;
      }

      @Override
      public List<String> registered(String server) {
        throw new WouldBlock();
      }

      @Override
      public List<String> addresses(String host) {
        if (settings.get().dns() || !sources.isEmpty()) {
          throw new WouldBlock();
        }
        return List.of();
      }

      @Override
      public OptionalInt port(String protocol, String service) {
        throw new WouldBlock();
      }
    };
  }

  /** Returns its lines of {@code .status}. */
  List<List<String>> status() {
    List<List<String>> lines = new ArrayList<>();
    lines.add(List.of("dns", settings.get().dns() ? "on" : "off"));
    lines.add(List.of("lookups", Integer.toString(lookups.get())));
    lines.add(List.of("lookups.total", totalLookups.toString()));
    lines.add(List.of("registry", registry == null ? "absent" : "present"));
    for (GuardedSource source : sources) {
      lines.add(Stream.concat(Stream.of("source"), source.status().stream()).toList());
    }
    return lines;
  }
}
