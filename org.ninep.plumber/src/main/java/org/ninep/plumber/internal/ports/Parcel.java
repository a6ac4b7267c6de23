package org.ninep.plumber.internal.ports;

import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.MemoryBudget;

/** A packed message. All the queues that it is in share it, and it is charged for once. */
public final class Parcel {
  private static final int OVERHEAD = 24;

  final byte[] bytes;
  private int queues;

  /** Wraps bytes that nobody will change. */
  public Parcel(byte[] bytes) {
    this.bytes = bytes;
  }

  void retain(MemoryBudget budget) throws NinepException {
    if (queues == 0) {
      budget.take(charge());
    }
    queues++;
  }

  void release(MemoryBudget budget) {
    if (--queues == 0) {
      budget.give(charge());
    }
  }

  private long charge() {
    return MemoryBudget.footprint(bytes.length) + OVERHEAD;
  }
}
