package org.ninep.plumber.internal.limits;

import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.MemoryBudget;

/**
 * The share of the {@link MemoryBudget} that one message takes while one thread at a time routes
 * it.
 */
public final class Allowance implements AutoCloseable {
  /** Working copies go uncounted up to this size, since the threads that make them are few. */
  private static final int SMALL = 16 << 10;

  /** What a message that waits for a thread keeps besides its bytes. */
  private static final int WAITING_BYTES = 1024;

  private final MemoryBudget budget;
  private long uncounted;
  private long pinned;

  public Allowance(MemoryBudget budget) {
    this.budget = budget;
  }

  /** Counts bytes that are about to be allocated. */
  public void reserve(long bytes) throws NinepException {
    uncounted += bytes;
    if (uncounted >= SMALL) {
      pin(uncounted);
      uncounted = 0;
    }
  }

  /** Counts a message however small it is, since any number may wait for a thread. */
  public void keep(byte[] message) throws NinepException {
    pin((long) message.length + WAITING_BYTES);
  }

  private void pin(long bytes) throws NinepException {
    long footprint = MemoryBudget.footprint(bytes);
    // A thread may hang on what it has pinned, so large messages must leave room for small ones.
    budget.pin(footprint, budget.limit() / (footprint < SMALL ? 8 : 4));
    pinned += footprint;
  }

  /** Gives everything back. */
  @Override
  public void close() {
    if (pinned > 0) {
      budget.unpin(pinned);
      pinned = 0;
    }
  }
}
