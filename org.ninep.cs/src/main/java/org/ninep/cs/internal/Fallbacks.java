package org.ninep.cs.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ninep.cs.internal.host.Machine;
import org.ninep.cs.internal.host.Source;
import org.ninep.protocol.NinepException;

/**
 * The registry, the address sources and the host. Any thread that may block can ask them; the one
 * that serves clients uses {@link #atOnce}.
 */
final class Fallbacks implements Outside {
  private final Machine machine;
  private final Supplier<Settings> settings;
  private final AtomicInteger lookups = new AtomicInteger();
  private volatile @Nullable String hostName;
  private volatile @Nullable Function<String, List<String>> registry;
  private volatile List<Source> sources = List.of();

  Fallbacks(Machine machine, Supplier<Settings> settings) {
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
  void useSources(List<Source> sources) {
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
    for (Source source : sources) {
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
        throw NinepException.overLimit("lookups under way at the host", limit);
      }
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
  Outside atOnce() {
    return new Outside() {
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
    lines.add(List.of("registry", registry == null ? "absent" : "present"));
    for (Source source : sources) {
      lines.add(Stream.concat(Stream.of("source"), source.status().stream()).toList());
    }
    return lines;
  }
}
