package org.ninep.registry.internal.catalog;

import java.util.List;

/** Adds up the heap that some services would take in an empty catalog. For one thread. */
public final class HeapTally {
  private final Index index = new Index();
  private long bytes;

  /** Counts a service, but not its pairs. */
  public void addService(String name) {
    bytes += CatalogEntry.ownCost(name, 0);
  }

  /** Counts pairs of a service, and returns them in words that all counted here share. */
  public List<String> addPairs(List<String> pairs) {
    Posting[] postings = index.postings(pairs);
    bytes += (long) CatalogEntry.PAIR_COST * postings.length;
    return CatalogEntry.words(postings);
  }

  public long bytes() {
    return bytes + index.bytes();
  }
}
