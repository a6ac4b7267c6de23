package org.ninep.registry.internal.catalog;

import org.jspecify.annotations.Nullable;

/**
 * An immutable set of entries, ordered by id. It is a radix trie without one-way branches, so a
 * changed set shares all but one short path with the old one, and a set of one is just the entry.
 */
public sealed interface Entries permits CatalogEntry, Branch {
  /** Returns the empty set. */
  static Entries none() {
    return Branch.EMPTY;
  }

  /** Returns the number of entries. */
  int size();

  /** Returns the first entry whose id is at least {@code id}. */
  @Nullable CatalogEntry from(long id);

  /** Returns the set with an entry added, in place of any that has its id. */
  Entries with(CatalogEntry entry);

  /** Returns the set without the entry that has an id. */
  Entries without(long id);
}
