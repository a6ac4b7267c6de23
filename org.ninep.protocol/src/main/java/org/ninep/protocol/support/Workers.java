package org.ninep.protocol.support;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs tasks that are nearly always quick, but any of which may hang: a stat, another bundle's
 * code.
 *
 * <p>Waking a thread costs far more than such a task, so one worker takes them all, in order. A
 * monitor notices when it has been stuck in one task for a few milliseconds, and sets another
 * worker on the rest. Idle threads sleep, and end after a while. All state is guarded by {@code
 * lock}.
 */
public final class Workers implements Executor, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Workers.class);
  private static final long TICK_NANOS = TimeUnit.MILLISECONDS.toNanos(3);
  private static final int MOST_WAITING = 16_384;
  private static final long KEEP_NANOS = TimeUnit.SECONDS.toNanos(10);

  private final String name;
  private final int maxThreads;
  private final ThreadFactory threads;
  private final ReentrantLock lock = new ReentrantLock();
  private final Condition activity = lock.newCondition();
  private final ArrayDeque<Runnable> tasks = new ArrayDeque<>();
  private final Set<Thread> alive = new HashSet<>();

  /** The workers that wait. The latest is woken first, so that spare ones run out of patience. */
  private final Deque<Condition> idle = new ArrayDeque<>();

  /** The worker that is inside a task and not yet thought stuck. */
  private @Nullable Thread leader;

  private long started;
  private int running;
  private boolean monitored;
  private boolean monitorAsleep;
  private volatile boolean closed;

  /** Makes a pool that refuses tasks while {@code maxThreads} of them are stuck. */
  public Workers(String name, int maxThreads) {
    this.name = name;
    this.maxThreads = maxThreads;
    this.threads = Threads.named(name);
  }

  @Override
  public void execute(Runnable task) {
    lock.lock();
    try {
      if (closed) {
        throw new RejectedExecutionException(name + " has stopped");
      }
      if (leader == null && running >= maxThreads) {
        throw new RejectedExecutionException(
            name + " is not answering: over the limit of " + maxThreads + " calls under way");
      }
      if (tasks.size() >= MOST_WAITING) {
        throw new RejectedExecutionException(
            name + " is too busy: over the limit of " + MOST_WAITING + " calls that wait");
      }
      executeAlways(task);
    } finally {
      lock.unlock();
    }
  }

  /** Queues a task that must not be lost, however many are stuck, and even after {@link #close}. */
  public void executeAlways(Runnable task) {
    lock.lock();
    try {
      tasks.add(task);
      if (leader == null && tasks.size() == 1) {
        recruit();
      }
    } finally {
      lock.unlock();
    }
  }

  /** Takes no more tasks and interrupts those under way. Those that wait still run. */
  @Override
  public void close() {
    lock.lock();
    try {
      closed = true;
      alive.forEach(Thread::interrupt);
      activity.signal();
    } finally {
      lock.unlock();
    }
  }

  private void recruit() {
    if (!idle.isEmpty()) {
      idle.getFirst().signal();
    } else if (alive.size() == running && running < maxThreads) {
      Thread worker = threads.newThread(this::work);
      alive.add(worker);
      worker.start();
    }
  }

  private void work() {
    boolean ranOne = false;
    do {
      ranOne = run(next(ranOne));
    } while (ranOne);
  }

  /** The task is in no variable of the loop above, so an idle worker keeps nothing alive. */
  private boolean run(@Nullable Runnable task) {
    if (task == null) {
      return false;
    }
    try {
      task.run();
    } catch (RuntimeException | Error e) {
      // A task that outlives its bundle can load no more classes, and that is no news.
      if (!closed) {
        LOG.error("a task of {} failed", name, e);
      }
    }
    return true;
  }

  private @Nullable Runnable next(boolean finishedOne) {
    Thread self = Thread.currentThread();
    lock.lock();
    try {
      if (finishedOne) {
        running--;
        leader = self.equals(leader) ? null : leader;
      }
      long patience = KEEP_NANOS;
      while (leader != null || tasks.isEmpty()) {
        if (closed || patience <= 0) {
          alive.remove(self);
          return null;
        }
        Condition work = lock.newCondition();
        idle.push(work);
        patience = await(work, patience);
        idle.remove(work);
      }
      Thread.interrupted();
      leader = self;
      running++;
      started++;
      if (!monitored) {
        monitored = true;
        threads.newThread(this::monitor).start();
      } else if (monitorAsleep) {
        activity.signal();
      }
      return tasks.remove();
    } finally {
      lock.unlock();
    }
  }

  private void monitor() {
    lock.lock();
    try {
      long seen;
      do {
        seen = started;
        await(activity, TICK_NANOS);
        if (started == seen) {
          leader = null;
          if (!tasks.isEmpty()) {
            recruit();
          }
          monitorAsleep = true;
          await(activity, closed ? 0 : KEEP_NANOS);
          monitorAsleep = false;
        }
      } while (started != seen);
      monitored = false;
    } finally {
      lock.unlock();
    }
  }

  /** An interrupt here only means {@link #close}, which every caller checks for. */
  @SuppressWarnings("WaitNotInLoop")
  private static long await(Condition condition, long nanos) {
    try {
      return condition.awaitNanos(nanos);
    } catch (InterruptedException e) {
      return nanos;
    }
  }
}
