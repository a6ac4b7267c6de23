package org.ninep.registry.internal.core;

import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;
import org.ninep.registry.Change;
import org.ninep.registry.RegistryListener;
import org.ninep.registry.internal.catalog.Catalog;
import org.ninep.registry.internal.catalog.Entry;
import org.ninep.registry.internal.catalog.Filter;
import org.ninep.registry.internal.catalog.Snapshot;
import org.ninep.registry.internal.catalog.Step;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Feeds one listener. Its queue is its place in the history that all share, so one that is slow
 * costs nothing, and one that is too slow starts again. All but the volatile fields belong to the
 * executor, which runs one task at a time.
 */
public final class Subscription implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Subscription.class);
  private static final long UNKNOWN = -1;

  private final Catalog catalog;
  private final RegistryListener listener;
  private final Executor executor;
  private final Runnable waiter = this::wake;
  private volatile boolean closed;
  private volatile List<String> wanted;
  private List<String> applied = List.of();
  private Filter filter = Filter.ALL;
  private long next = UNKNOWN;
  private boolean started;
  private boolean complained;

  /** Starts with the services that there are. The executor's threads may be blocked for long. */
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
    wanted = pairs;
    wake();
  }

  /** Stops the calls, but does not wait for one that is under way. */
  @Override
  public void close() {
    closed = true;
    catalog.cancel(waiter);
  }

  private void wake() {
    try {
      executor.execute(this::run);
    } catch (RejectedExecutionException e) {
      closed = true;
    }
  }

  private void run() {
    catalog.cancel(waiter);
    while (!closed && (!applied.equals(wanted) || !catalog.await(next, waiter))) {
      Step step = applied.equals(wanted) ? catalog.step(next) : null;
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
    applied = wanted;
    filter = new Filter(applied);
    try (Snapshot snapshot = catalog.snapshot(filter)) {
      Entry entry = snapshot.candidates().from(0);
      for (; entry != null && !closed; entry = snapshot.candidates().from(entry.id() + 1)) {
        if (filter.matches(entry)) {
          tell(snapshot.version(), Change.Kind.ADD, entry);
        }
      }
      return snapshot.step();
    } catch (NinepException takenAway) {
      return UNKNOWN;
    }
  }

  private void deliver(Step step) {
    Entry before = step.before();
    Entry after = step.after();
    boolean matched = before != null && filter.matches(before);
    if (after != null && filter.matches(after)) {
      tell(step.version(), matched ? Change.Kind.CHANGE : Change.Kind.ADD, after);
    } else if (before != null && matched) {
      tell(step.version(), Change.Kind.REMOVE, before);
    }
  }

  private void tell(long version, Change.Kind kind, Entry entry) {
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
