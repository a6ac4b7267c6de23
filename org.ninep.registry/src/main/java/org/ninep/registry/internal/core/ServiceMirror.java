package org.ninep.registry.internal.core;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.ninep.registry.internal.catalog.Catalog;
import org.ninep.registry.internal.catalog.CatalogEntry;
import org.ninep.registry.store.Replica;
import org.ninep.registry.store.Stored;

/**
 * Takes what the store reports into the catalog, the accounts and the leases. The store calls from
 * one thread at a time; the sets are safe for any.
 */
final class ServiceMirror implements Replica {
  final Catalog catalog = new Catalog();
  final Usage usage;
  final Leases leases;

  /** The name of each service that is held open here, by serial. */
  final Map<Long, String> held = new ConcurrentHashMap<>();

  /** What to schedule when a service leaves, by its serial. */
  final Map<Long, Runnable> onRemoval = new ConcurrentHashMap<>();

  /** The names in this server's database, sorted. A hash set would take ten times the memory. */
  volatile List<String> statics = List.of();

  private final Scheduler scheduler;

  ServiceMirror(Supplier<Limits> limits, Scheduler scheduler) {
    usage = new Usage(catalog, limits);
    leases = new Leases(scheduler);
    this.scheduler = scheduler;
  }

  @Override
  public void changed(long version, String name, @Nullable Stored now) {
    Stored before = current(name);
    boolean follows = before == null ? now != null : !isReplacement(before, now);
    if (follows && version == catalog.version() + 1) {
      account(name, before, now);
      catalog.change(name, now);
      reportRemoval(before, now);
    } else {
      corrected(name, now);
      skipped(version);
    }
  }

  @Override
  public void corrected(String name, @Nullable Stored now) {
    Stored before = current(name);
    if (before != null && isReplacement(before, now)) {
      corrected(name, null);
      corrected(name, now);
    } else if (before == null ? now != null : !before.equals(now)) {
      account(name, before, now);
      catalog.correct(name, now);
      reportRemoval(before, now);
    }
  }

  @Override
  public void skipped(long version) {
    catalog.skipTo(version);
  }

  @Override
  public boolean wants(Stored service) {
    return service.lifetime() == Stored.Lifetime.STATIC
        ? isStatic(service.name())
        : service.name().equals(held.get(service.serial()));
  }

  boolean isStatic(String name) {
    return Collections.binarySearch(statics, name) >= 0;
  }

  @Nullable Stored current(String name) {
    CatalogEntry entry = catalog.get(name);
    return entry == null ? null : entry.stored();
  }

  private void account(String name, @Nullable Stored before, @Nullable Stored now) {
    usage.applied(name, before, now);
    leases.written(name, now);
  }

  private void reportRemoval(@Nullable Stored before, @Nullable Stored now) {
    Runnable task = before == null || now != null ? null : onRemoval.get(before.serial());
    if (task != null) {
      scheduler.after(Duration.ZERO, task);
    }
  }

  private static boolean isReplacement(Stored before, @Nullable Stored now) {
    return now != null && now.serial() != before.serial();
  }
}
