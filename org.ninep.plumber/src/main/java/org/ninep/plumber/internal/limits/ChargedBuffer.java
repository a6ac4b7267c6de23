package org.ninep.plumber.internal.limits;

import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.MemoryBudget;

/**
 * An array that is kept for a client between its requests, and that the budget may take away. The
 * caller holds the budget's monitor.
 */
public final class ChargedBuffer extends MemoryBudget.Holder {
  private static final byte[] NONE = {};

  /** For this object and its place in a tier. */
  private static final int OVERHEAD = 128;

  private final MemoryBudget budget;
  private byte[] bytes = NONE;
  private long charge;
  private boolean taken;

  public ChargedBuffer(MemoryBudget budget) {
    this.budget = budget;
  }

  /** Returns the array; or if it has been taken away, throws once and starts afresh. */
  public byte[] bytes() throws NinepException {
    if (taken) {
      taken = false;
      throw budget.exceeded();
    }
    return bytes;
  }

  /** Returns the array, which is empty if it has been taken away. */
  public byte[] peek() {
    return bytes;
  }

  /** Keeps an array in place of the old one. */
  public void keep(byte[] array) throws NinepException {
    clear();
    long needed = MemoryBudget.footprint(array.length) + OVERHEAD;
    budget.take(needed);
    budget.weigh(this, needed);
    charge = needed;
    bytes = array;
  }

  public void clear() {
    budget.give(charge);
    budget.weigh(this, 0);
    charge = 0;
    bytes = NONE;
    taken = false;
  }

  @Override
  protected void shed() {
    clear();
    taken = true;
  }
}
