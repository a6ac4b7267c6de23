package org.ninep.registry.contract;

import java.time.Duration;
import java.util.Comparator;
import java.util.Queue;
import java.util.concurrent.PriorityBlockingQueue;
import org.ninep.registry.internal.core.Scheduler;

/** A scheduler whose time passes only when a test says so. */
public final class ManualScheduler implements Scheduler {
  private final Queue<Task> tasks = new PriorityBlockingQueue<>(1, Comparator.comparing(Task::due));
  private volatile Duration now = Duration.ZERO;

  private record Task(Duration due, Runnable action) {}

  @Override
  public Runnable after(Duration delay, Runnable action) {
    Task task = new Task(now.plus(delay), action);
    tasks.add(task);
    return () -> tasks.remove(task);
  }

  /** Lets seconds pass, and runs what falls due. */
  public void pass(int seconds) {
    pass(Duration.ofSeconds(seconds));
  }

  public long nanos() {
    return now.toNanos();
  }

  public boolean isIdle() {
    return tasks.isEmpty();
  }

  public void pass(Duration time) {
    now = now.plus(time);
    while (!tasks.isEmpty() && tasks.element().due.compareTo(now) <= 0) {
      tasks.remove().action.run();
    }
  }
}
