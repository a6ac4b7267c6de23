package org.ninep.plumber.internal.ports;

import org.ninep.plumber.internal.limits.Budget;
import org.ninep.protocol.NinepException;

/** A packed message. All the queues that it is in share it, and it is charged for once. */
public final class Parcel {
  private static final int OVERHEAD = 24;

  final byte[] bytes;
  private int queues;

  /** Wraps bytes that nobody will change. */
  public Parcel(byte[] bytes) {
    this.bytes = bytes;
  }

  void retain(Budget budget) throws NinepException {
    if (queues == 0) {
      budget.take(charge());
    }
    queues++;
  }

  void release(Budget budget) {
    if (--queues == 0) {
      budget.give(charge());
    }
  }

  private long charge() {
    return Budget.footprint(bytes.length) + OVERHEAD;
  }
}
