package org.ninep.registry.internal.catalog;

import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.MemoryBudget;

/**
 * Charges what open snapshots keep alive to a budget, which takes some away when it is full. All
 * state, the snapshots' too, is guarded by that budget.
 *
 * <p>An entry that leaves the catalog is charged to the newest snapshot, if that one is new enough
 * to hold it. When a snapshot ends, the next older one inherits its charge.
 */
final class Snapshots {
  /** The path through the trie that any change makes a snapshot's own. */
  private static final int PATH_COST = 512;

  private final MemoryBudget budget =
      new MemoryBudget("bytes in snapshots (max.snapshots): start again", 0);
  private @Nullable Snapshot newest;
  private int size;

  void limit(long bytes) {
    budget.setLimit(bytes);
  }

  Snapshot take(Entries candidates, Filter filter, long step, long version) {
    Snapshot snapshot = new Snapshot(this, filter, step, version);
    synchronized (budget) {
      snapshot.candidates = candidates;
      snapshot.ownCost = filter.cost();
      if (candidates instanceof CatalogEntry only) {
        snapshot.ownCost += only.cost();
      } else if (candidates.size() > 0) {
        snapshot.ownCost += PATH_COST;
        snapshot.older = newest;
        if (newest != null) {
          newest.newer = snapshot;
        }
        newest = snapshot;
      }
      size++;
      pin(snapshot, 0);
    }
    return snapshot;
  }

  /** Notes that an entry was replaced or removed. */
  void retired(CatalogEntry entry) {
    synchronized (budget) {
      if (newest != null && entry.step() < newest.step()) {
        pin(newest, entry.cost());
      }
    }
  }

  Entries use(Snapshot snapshot) throws NinepException {
    synchronized (budget) {
      if (snapshot.candidates == null) {
        throw budget.exceeded();
      }
      budget.touch(snapshot);
      return snapshot.candidates;
    }
  }

  Filter filter(Snapshot snapshot) throws NinepException {
    synchronized (budget) {
      if (snapshot.filter == null) {
        throw budget.exceeded();
      }
      return snapshot.filter;
    }
  }

  void release(Snapshot snapshot) {
    synchronized (budget) {
      if (snapshot.candidates == null) {
        return;
      }
      Snapshot older = snapshot.older;
      if (older != null) {
        older.newer = snapshot.newer;
      }
      if (snapshot.newer != null) {
        snapshot.newer.older = older;
      } else if (snapshot.equals(newest)) {
        newest = older;
      }
      snapshot.candidates = null;
      snapshot.filter = null;
      snapshot.older = null;
      snapshot.newer = null;
      size--;
      budget.charge(snapshot, 0);
      if (older != null && snapshot.pinned > 0) {
        pin(older, snapshot.pinned);
      }
    }
  }

  int size() {
    synchronized (budget) {
      return size;
    }
  }

  long cost() {
    return budget.used();
  }

  private void pin(Snapshot snapshot, long bytes) {
    snapshot.pinned += bytes;
    budget.charge(snapshot, snapshot.ownCost + snapshot.pinned);
  }
}
