package org.ninep.registry.internal.catalog;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import org.ninep.registry.store.Stored;

/**
 * The services as they are now, and the latest steps that led there. Guarded by itself; no method
 * holds the lock for a time that depends on the number of services. Changes come from one thread at
 * a time.
 */
public final class Catalog {
  private final Map<String, CatalogEntry> byName = new ConcurrentHashMap<>();
  private final Index index = new Index();
  private final History history = new History();
  private final Snapshots snapshots = new Snapshots();
  private final Set<Runnable> waiters = new LinkedHashSet<>();
  private volatile Entries all = Entries.none();
  private volatile long version;
  private volatile LongConsumer versions = next -> {};
  private long historyLimit;
  private long lastId;
  private long entryBytes;
  private long changes;
  private volatile long bytes;

  /** Sets how many bytes history and snapshots may each keep alive. */
  public synchronized void limit(long historyBytes, long snapshotBytes) {
    historyLimit = historyBytes;
    snapshots.limit(snapshotBytes);
  }

  public long version() {
    return version;
  }

  /** Returns the heap that the services take. A word that several have is counted once. */
  public long bytes() {
    return bytes;
  }

  public @Nullable CatalogEntry get(String name) {
    return byName.get(name);
  }

  /** Returns every entry. Keep the set only briefly, or else take a {@link #snapshot}. */
  public Entries all() {
    return all;
  }

  /** Returns the largest id that has been given out. */
  public synchronized long lastId() {
    return lastId;
  }

  /** Returns a small set that holds whatever passes a filter. Keep it only briefly. */
  public synchronized Entries candidates(Filter filter) {
    return index.candidates(filter, all);
  }

  /** Takes a snapshot of the services that pass a filter. */
  public synchronized Snapshot snapshot(Filter filter) {
    return snapshots.take(candidates(filter), filter, history.end(), version);
  }

  /** Takes a snapshot of one service. */
  public synchronized Snapshot snapshot(CatalogEntry entry) {
    return snapshots.take(entry, Filter.ALL, history.end(), version);
  }

  /** Takes a snapshot of no service, which only counts a filter that is kept against the limit. */
  public synchronized Snapshot hold(Filter filter) {
    return snapshots.take(Entries.none(), filter, history.end(), version);
  }

  /** Returns the number that the next step will have. */
  public synchronized long nextStep() {
    return history.end();
  }

  /** Returns a step, or null if it is yet to come or is no longer kept. */
  public synchronized @Nullable Step step(long number) {
    return history.get(number);
  }

  /** Returns the number of the first step after a version, or -1 if that step is not known. */
  public synchronized long stepAfter(long known) {
    long number = known > version ? -1 : history.after(known);
    Step step = history.get(number);
    return step != null && step.gap() ? -1 : number;
  }

  /**
   * Has a waiter run once, on the thread that makes a step, which it must not hold up.
   *
   * @return false, and does nothing, if the step has been made already
   */
  public synchronized boolean await(long step, Runnable waiter) {
    if (step < history.end()) {
      return false;
    }
    waiters.add(waiter);
    return true;
  }

  public synchronized void cancel(Runnable waiter) {
    waiters.remove(waiter);
  }

  /** Sets the one who is told of each new version, on the thread that makes it. */
  public void onVersion(LongConsumer consumer) {
    versions = consumer;
  }

  /** Makes the next version, by adding, changing or removing one service. */
  public void change(String name, @Nullable Stored now) {
    step(name, now, false);
    versions.accept(version);
  }

  /** Like {@link #change}, but leaves a gap in history, and the version to {@link #skipTo}. */
  public void correct(String name, @Nullable Stored now) {
    step(name, now, true);
  }

  /** Raises the version, leaving a gap in history. */
  public void skipTo(long later) {
    synchronized (this) {
      if (later <= version) {
        return;
      }
      history.add(new Step(history.end(), later, true, null, null), historyLimit);
      version = later;
    }
    wake();
    versions.accept(later);
  }

  /** Returns counters for the operator. */
  public synchronized Map<String, Object> status() {
    Map<String, Object> status = new LinkedHashMap<>();
    status.put("version", version);
    status.put("services", all.size());
    status.put("changes", changes);
    status.put("changes.kept", history.size());
    status.put("snapshots", snapshots.size());
    status.put("snapshots.bytes", snapshots.cost());
    return status;
  }

  private void step(String name, @Nullable Stored now, boolean gap) {
    synchronized (this) {
      CatalogEntry before = byName.get(name);
      CatalogEntry after = null;
      if (now != null) {
        after =
            new CatalogEntry(before == null ? ++lastId : before.id(), history.end(), now, index);
        all = all.with(after);
        byName.put(after.name(), after);
      } else if (before != null) {
        all = all.without(before.id());
        byName.remove(name);
      }
      index.replace(before, after);
      entryBytes += (after == null ? 0 : after.ownCost()) - (before == null ? 0 : before.ownCost());
      bytes = entryBytes + index.bytes();
      changes += version > 0 || !gap ? 1 : 0;
      if (before != null) {
        snapshots.retired(before);
      }
      history.add(new Step(history.end(), version + 1, gap, before, after), historyLimit);
      version = gap ? version : version + 1;
    }
    wake();
  }

  private void wake() {
    List<Runnable> woken;
    synchronized (this) {
      if (waiters.isEmpty()) {
        return;
      }
      woken = List.copyOf(waiters);
      // Clearing would take as long as the set was ever large.
      woken.forEach(waiters::remove);
    }
    woken.forEach(Runnable::run);
  }
}
