package org.ninep.registry.internal.core;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.ninep.registry.store.Stored;

/**
 * Times each lease from when this server last saw the service written. A server that starts later
 * counts from then, so a lease may end late but never early. Guarded by itself.
 */
final class Leases {
  private final Scheduler scheduler;
  private final Map<String, Runnable> cancellers = new HashMap<>();

  /** Services that were loaded before there was a way to remove them. */
  private final Map<String, Stored> early = new HashMap<>();

  private @Nullable Consumer<Stored> expire;

  Leases(Scheduler scheduler) {
    this.scheduler = scheduler;
  }

  /** Starts the clocks. {@code onExpiry} is given a service as it was when its lease began. */
  synchronized void start(Consumer<Stored> onExpiry) {
    expire = onExpiry;
    early.forEach(this::written);
    early.clear();
  }

  synchronized void written(String name, @Nullable Stored now) {
    Runnable cancel = cancellers.remove(name);
    if (cancel != null) {
      cancel.run();
    }
    boolean kept = now != null && now.lifetime() == Stored.Lifetime.KEPT;
    int seconds = now != null && kept ? Descriptions.lease(now.pairs()) : 0;
    Consumer<Stored> action = expire;
    if (action == null) {
      early.compute(name, (same, old) -> seconds > 0 ? now : null);
    } else if (now != null && seconds > 0) {
      cancellers.put(name, scheduler.after(Duration.ofSeconds(seconds), () -> action.accept(now)));
    }
  }

  synchronized int size() {
    return cancellers.size();
  }
}
