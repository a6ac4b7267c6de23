package org.ninep.plumber.internal.regexp;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Bounds the memory of all the machines of some expressions. Once they have built more than the
 * bound, all are dropped, and those still in use are built again. Any thread may use it.
 */
public final class MachineCache {
  private final long maxBytes;
  private final AtomicLong built = new AtomicLong();
  private final Queue<Regexp> owners = new ConcurrentLinkedQueue<>();

  public MachineCache(long maxBytes) {
    this.maxBytes = maxBytes;
  }

  void add(Regexp owner, int bytes) {
    owners.add(owner);
    grew(bytes);
  }

  void grew(int bytes) {
    if (built.addAndGet(bytes) > maxBytes) {
      built.set(0);
      for (Regexp owner = owners.poll(); owner != null; owner = owners.poll()) {
        owner.dropMachines();
      }
    }
  }
}
