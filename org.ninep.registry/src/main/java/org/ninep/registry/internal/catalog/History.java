package org.ninep.registry.internal.catalog;

import org.jspecify.annotations.Nullable;

/** The latest steps, in a ring that all who follow them share. Guarded by the {@link Catalog}. */
final class History {
  private static final int STEP_COST = 64;

  private Step[] ring = new Step[16];
  private long start;
  private long end;
  private long cost;
  private long lastDroppedVersion;

  /** Returns the number that the next step will have. */
  long end() {
    return end;
  }

  /** Returns the number of steps that are kept. */
  long size() {
    return end - start;
  }

  /** Adds a step, and drops the oldest others until at most {@code limit} bytes are held. */
  void add(Step step, long limit) {
    if (size() == ring.length) {
      Step[] larger = new Step[2 * ring.length];
      for (long n = start; n < end; n++) {
        larger[(int) (n % larger.length)] = ring[slot(n)];
      }
      ring = larger;
    }
    ring[slot(end++)] = step;
    cost += cost(step);
    for (; cost > limit && size() > 1; start++) {
      Step oldest = ring[slot(start)];
      ring[slot(start)] = null;
      cost -= cost(oldest);
      lastDroppedVersion = oldest.version();
    }
  }

  /** Returns a step, or null if it is not among those kept. */
  @Nullable Step get(long number) {
    return number >= start && number < end ? ring[slot(number)] : null;
  }

  /** Returns the number of the first step after a version, or -1 if that has been dropped. */
  long after(long version) {
    if (version < lastDroppedVersion) {
      return -1;
    }
    long low = start;
    for (long high = end; low < high; ) {
      long middle = (low + high) >>> 1;
      if (ring[slot(middle)].version() > version) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  private int slot(long number) {
    return (int) (number % ring.length);
  }

  /**
   * The state after a step is either still registered, or the state before a later one, so only its
   * copy in the step's line counts.
   */
  private static long cost(Step step) {
    CatalogEntry before = step.before();
    CatalogEntry after = step.after();
    return STEP_COST
        + (before == null ? 0 : before.cost())
        + (after == null ? 0 : 2L * after.length());
  }
}
