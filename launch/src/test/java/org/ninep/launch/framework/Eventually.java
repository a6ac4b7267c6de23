package org.ninep.launch.framework;

import java.util.concurrent.TimeUnit;

/** Waits for what another thread or process brings about, and has no way to announce. */
public final class Eventually {
  private Eventually() {}

  /** A check that may throw anything. */
  public interface Check {
    void run() throws Exception;
  }

  /** Repeats a check until it passes, and in the end fails as it does. */
  public static void eventually(Check check) throws Exception {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(50);
    while (true) {
      try {
        check.run();
        return;
      } catch (Exception | AssertionError e) {
        if (System.nanoTime() > deadline) {
          throw e;
        }
        Thread.sleep(10);
      }
    }
  }
}
