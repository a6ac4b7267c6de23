package org.ninep.registry.internal.catalog;

import static java.util.Objects.requireNonNull;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.support.Heap;

/**
 * An attribute, or one value of an attribute, and the entries that have it. Those entries share its
 * word. It is comparable so that words chosen for their hash codes do not slow the {@link Index}.
 */
final class Posting implements Comparable<Posting> {
  /** The posting, its node in the index, and its part of the index's table. */
  private static final int OVERHEAD = 24 + 32 + 8;

  /** The attribute whose value this is; null if this is an attribute. */
  private final @Nullable Posting attribute;

  private final String word;

  /** Guarded by the {@link Catalog}. */
  Entries entries = Entries.none();

  Posting(@Nullable Posting attribute, String word) {
    this.attribute = attribute;
    this.word = word;
  }

  /** Returns the bytes of heap that the posting of a word takes. */
  static long cost(String word) {
    return OVERHEAD + Heap.of(word);
  }

  Posting attribute() {
    return requireNonNull(attribute);
  }

  String word() {
    return word;
  }

  @Override
  public int compareTo(Posting other) {
    if (attribute == null || other.attribute == null) {
      int order = Boolean.compare(attribute == null, other.attribute == null);
      return order != 0 ? order : word.compareTo(other.word);
    }
    int order = attribute.compareTo(other.attribute);
    return order != 0 ? order : word.compareTo(other.word);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Posting posting
        && word.equals(posting.word)
        && Objects.equals(attribute, posting.attribute);
  }

  @Override
  public int hashCode() {
    return 31 * Objects.hashCode(attribute) + word.hashCode();
  }
}
