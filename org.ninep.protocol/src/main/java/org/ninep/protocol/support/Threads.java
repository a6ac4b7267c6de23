package org.ninep.protocol.support;

import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Makes the named daemon threads that ninep runs on. There are four ways to get one: {@link
 * Workers} for tasks that may hang, {@link #serial} for tasks that must keep their order, {@link
 * #timer} for tasks that are due later, and {@link #start} for one long job. None keeps an idle
 * thread.
 */
public final class Threads {
  private Threads() {}

  /** Returns a factory of threads called {@code ninep-NAME-N}, for a library that wants one. */
  public static ThreadFactory named(String name) {
    return new Named(name);
  }

  /** Returns a timer whose one thread exists only while something is scheduled. */
  public static ScheduledThreadPoolExecutor timer(String name) {
    ScheduledThreadPoolExecutor timer = new ScheduledThreadPoolExecutor(1, named(name));
    timer.setRemoveOnCancelPolicy(true);
    timer.setKeepAliveTime(10, TimeUnit.SECONDS);
    timer.allowCoreThreadTimeOut(true);
    return timer;
  }

  /** Returns an executor that runs tasks in order, on one thread that ends when it is idle. */
  public static ThreadPoolExecutor serial(String name) {
    ThreadPoolExecutor executor =
        new ThreadPoolExecutor(
            1, 1, 10, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), named(name));
    executor.allowCoreThreadTimeOut(true);
    return executor;
  }

  /** Runs one job on a thread of its own, and returns that thread. */
  public static Thread start(String name, Runnable job) {
    Thread thread = named(name).newThread(job);
    thread.start();
    return thread;
  }

  /** It is no lambda, since linking the first of those slows the start of a one-shot command. */
  private static final class Named implements ThreadFactory {
    private final String name;
    private final AtomicInteger count = new AtomicInteger();

    Named(String name) {
      this.name = name;
    }

    @Override
    public Thread newThread(Runnable task) {
      Thread thread = new Thread(task, "ninep-" + name + "-" + count.incrementAndGet());
      thread.setDaemon(true);
      // The creator's loader may be another bundle's, which this thread must not keep alive.
      thread.setContextClassLoader(Threads.class.getClassLoader());
      return thread;
    }
  }
}
