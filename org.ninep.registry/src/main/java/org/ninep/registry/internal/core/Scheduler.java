package org.ninep.registry.internal.core;

import java.time.Duration;

/** Runs tasks later, one at a time. */
@FunctionalInterface
public interface Scheduler {
  /** Runs a task after a delay, and returns what cancels it. */
  Runnable after(Duration delay, Runnable task);
}
