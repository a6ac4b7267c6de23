package org.ninep.registry.internal.core;

import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;
import org.ninep.registry.Change;
import org.ninep.registry.RegistryListener;
import org.ninep.registry.Watch;
import org.ninep.registry.internal.catalog.Catalog;
import org.ninep.registry.internal.catalog.CatalogEntry;
import org.ninep.registry.internal.catalog.Filter;
import org.ninep.registry.internal.catalog.Snapshot;
import org.ninep.registry.internal.catalog.Step;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Feeds one listener. Its queue is its place in the history that all share, so one that is slow
 * costs nothing, and one that is too slow starts again. All but the volatile fields belong to its
 * task, of which the executor never has two.
 */
public final class Subscription implements Watch {
  private static final Logger LOG = LoggerFactory.getLogger(Subscription.class);
  private static final long UNKNOWN = -1;

  private final Catalog catalog;
  private final RegistryListener listener;
  private final Executor executor;
  private final Runnable waiter = this::wake;
  private final AtomicInteger wakings = new AtomicInteger();
  private volatile boolean closed;
  private volatile List<String> wanted;
  private volatile boolean stale;
  private Filter filter = Filter.ALL;
  private long next = UNKNOWN;
  private boolean started;
  private boolean complained;

  /**
   * Starts with the services that there are. The executor must take every task, and may be held up
   * for long.
   */
  public Subscription(
      Catalog catalog, List<String> pairs, RegistryListener listener, Executor executor) {
    this.catalog = catalog;
    wanted = pairs;
    this.listener = listener;
    this.executor = executor;
    wake();
  }

  /** Sets the pairs that services must have. If they differ, the listener starts again. */
  public void refilter(List<String> pairs) {
    if (!pairs.equals(wanted)) {
      wanted = pairs;
      restart();
    }
  }

  /** Has the listener start again. */
  public void restart() {
    stale = true;
    wake();
  }

  /** Stops the calls, but does not wait for one that is under way. */
  @Override
  public void close() {
    closed = true;
    catalog.cancel(waiter);
  }

  private void wake() {
    if (wakings.getAndIncrement() == 0) {
      executor.execute(this::runUntilIdle);
    }
  }

  private void runUntilIdle() {
    for (int seen = wakings.get(); seen > 0; seen = wakings.addAndGet(-seen)) {
      run();
    }
  }

  private void run() {
    catalog.cancel(waiter);
    while (!closed && (stale || !catalog.await(next, waiter))) {
      Step step = stale ? null : catalog.step(next);
      if (step == null) {
        next = startAgain();
      } else {
        next++;
        deliver(step);
      }
    }
    if (closed) {
      catalog.cancel(waiter);
    }
  }

  /** Gives the listener every service, and returns the step to go on with. */
  private long startAgain() {
    if (started) {
      call(listener::reset);
    }
    started = true;
    stale = false;
    filter = new Filter(wanted);
    try (Snapshot snapshot = catalog.snapshot(filter)) {
      CatalogEntry entry = snapshot.candidates().from(0);
      for (; entry != null && !closed; entry = snapshot.candidates().from(entry.id() + 1)) {
        if (filter.matches(entry)) {
          tell(snapshot.version(), Change.Kind.ADD, entry);
        }
      }
      if (!closed) {
        call(() -> listener.caughtUp(snapshot.version()));
      }
      return snapshot.step();
    } catch (NinepException takenAway) {
      return UNKNOWN;
    }
  }

  private void deliver(Step step) {
    Change.Kind kind = step.kind(filter);
    if (kind != null) {
      tell(step.version(), kind, step.shown(kind));
    }
  }

  private void tell(long version, Change.Kind kind, CatalogEntry entry) {
    call(() -> listener.changed(new Change(version, kind, entry.toService())));
  }

  private void call(Runnable call) {
    try {
      call.run();
    } catch (Throwable e) {
      if (!complained) {
        complained = true;
        LOG.warn(
            "registry listener {} failed, and later failures are not logged: {}",
            listener.getClass().getName(),
            Printable.escape(e.toString()));
      }
    }
  }
}
