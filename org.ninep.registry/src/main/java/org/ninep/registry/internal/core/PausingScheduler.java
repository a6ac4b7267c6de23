package org.ninep.registry.internal.core;

import java.time.Duration;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A scheduler that does not count time in which the process stood still: stopped by a signal, in a
 * long collection, or in a virtual machine that was paused. While any task waits it looks at the
 * clock ten times a second, and takes a long gap between two looks for a pause. Guarded by itself.
 */
public final class PausingScheduler implements Scheduler {
  private static final Duration TICK = Duration.ofMillis(100);
  private static final long PAUSE_NANOS = 2 * TICK.toNanos();

  private final Scheduler timer;
  private final LongSupplier nanos;
  private long lastLook;
  private long running;
  private int waiting;
  private boolean ticking;

  /** Makes one from a timer, and the clock that it goes by. */
  public PausingScheduler(Scheduler timer, LongSupplier nanos) {
    this.timer = timer;
    this.nanos = nanos;
    lastLook = nanos.getAsLong();
  }

  @Override
  public synchronized Runnable after(Duration delay, Runnable action) {
    Task task = new Task(runningNanos() + delay.toNanos(), action);
    task.cancelTimer = timer.after(delay, task::fire);
    waiting++;
    if (!ticking) {
      tick();
    }
    return task::end;
  }

  private synchronized void tick() {
    runningNanos();
    ticking = waiting > 0;
    if (ticking) {
      timer.after(TICK, this::tick);
    }
  }

  private long runningNanos() {
    long now = nanos.getAsLong();
    running += now - lastLook > PAUSE_NANOS ? 0 : now - lastLook;
    lastLook = now;
    return running;
  }

  private final class Task {
    private final long due;
    private final Runnable action;
    private @Nullable Runnable cancelTimer;

    Task(long due, Runnable action) {
      this.due = due;
      this.action = action;
    }

    void fire() {
      synchronized (PausingScheduler.this) {
        long left = due - runningNanos();
        if (cancelTimer == null) {
          return;
        } else if (left > 0) {
          // The extra tick lets the server read what its clients sent during the pause.
          cancelTimer = timer.after(TICK.plusNanos(left), this::fire);
          return;
        }
        end();
      }
      action.run();
    }

    void end() {
      synchronized (PausingScheduler.this) {
        if (cancelTimer != null) {
          cancelTimer.run();
          cancelTimer = null;
          waiting--;
        }
      }
    }
  }
}
