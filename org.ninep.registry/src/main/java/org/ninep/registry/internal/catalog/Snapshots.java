package org.ninep.registry.internal.catalog;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;

/**
 * Bounds the memory that open snapshots keep alive, by taking away all but one of the bulky ones,
 * and then those that have gone unread for longest. Guarded by itself.
 *
 * <p>An entry that leaves the catalog is charged to the newest snapshot, if that one is new enough
 * to hold it. When a snapshot ends, the next older one inherits its charge.
 */
final class Snapshots {
  /** The path through the trie that any change makes a snapshot's own. */
  private static final int PATH_COST = 512;

  /** A snapshot that costs more by itself, for a huge filter or service, is bulky. */
  private static final int BULKY = 16 << 10;

  private final Set<Snapshot> byLastUse = new LinkedHashSet<>();
  private final Set<Snapshot> bulky = new LinkedHashSet<>();
  private @Nullable Snapshot newest;
  private long limit;
  private long cost;

  synchronized void limit(long bytes) {
    limit = bytes;
    shed();
  }

  synchronized Snapshot take(Entries candidates, Filter filter, long step, long version) {
    Snapshot snapshot = new Snapshot(this, filter, step, version);
    snapshot.candidates = candidates;
    snapshot.ownCost = filter.cost();
    if (candidates instanceof Entry only) {
      snapshot.ownCost += Entry.cost(only.stored());
    } else if (candidates.size() > 0) {
      snapshot.ownCost += PATH_COST;
      snapshot.older = newest;
      if (newest != null) {
        newest.newer = snapshot;
      }
      newest = snapshot;
    }
    byLastUse.add(snapshot);
    if (snapshot.ownCost > BULKY) {
      bulky.add(snapshot);
    }
    cost += snapshot.ownCost;
    shed();
    return snapshot;
  }

  /** Notes that an entry was replaced or removed. */
  synchronized void retired(Entry entry) {
    if (newest != null && entry.step() < newest.step()) {
      long pinned = Entry.cost(entry.stored());
      newest.pinned += pinned;
      cost += pinned;
      shed();
    }
  }

  synchronized Entries use(Snapshot snapshot) throws NinepException {
    Entries candidates = snapshot.candidates;
    if (candidates == null) {
      throw NinepException.overLimit("bytes in snapshots (max.snapshots): start again", limit);
    }
    byLastUse.remove(snapshot);
    byLastUse.add(snapshot);
    return candidates;
  }

  synchronized Filter filter(Snapshot snapshot) throws NinepException {
    use(snapshot);
    return requireNonNull(snapshot.filter);
  }

  synchronized void release(Snapshot snapshot) {
    if (!byLastUse.remove(snapshot)) {
      return;
    }
    bulky.remove(snapshot);
    cost -= snapshot.ownCost;
    if (snapshot.older == null) {
      cost -= snapshot.pinned;
    } else {
      snapshot.older.pinned += snapshot.pinned;
      snapshot.older.newer = snapshot.newer;
    }
    if (snapshot.newer != null) {
      snapshot.newer.older = snapshot.older;
    } else if (snapshot.equals(newest)) {
      newest = snapshot.older;
    }
    snapshot.candidates = null;
    snapshot.filter = null;
    snapshot.older = null;
    snapshot.newer = null;
  }

  synchronized int size() {
    return byLastUse.size();
  }

  synchronized long cost() {
    return cost;
  }

  private void shed() {
    while (cost > limit && !byLastUse.isEmpty()) {
      release((bulky.size() > 1 ? bulky : byLastUse).iterator().next());
    }
  }
}
