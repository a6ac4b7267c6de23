package org.ninep.protocol.support;

import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** Makes the named daemon threads that ninep runs on. */
public final class Threads {
  private Threads() {}

  /** Returns a factory of threads called {@code ninep-NAME-N}. */
  public static ThreadFactory named(String name) {
    AtomicInteger count = new AtomicInteger();
    return task -> {
      Thread thread = new Thread(task, "ninep-" + name + "-" + count.incrementAndGet());
      thread.setDaemon(true);
      // The creator's loader may be another bundle's, which this thread must not keep alive.
      thread.setContextClassLoader(Threads.class.getClassLoader());
      return thread;
    };
  }

  /** Returns a timer whose one thread exists only while something is scheduled. */
  public static ScheduledThreadPoolExecutor timer(String name) {
    ScheduledThreadPoolExecutor timer = new ScheduledThreadPoolExecutor(1, named(name));
    timer.setRemoveOnCancelPolicy(true);
    timer.setKeepAliveTime(10, TimeUnit.SECONDS);
    timer.allowCoreThreadTimeOut(true);
    return timer;
  }
}
