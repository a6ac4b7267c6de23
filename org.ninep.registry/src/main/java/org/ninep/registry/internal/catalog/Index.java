package org.ninep.registry.internal.catalog;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/** The entries that have each attribute, and each pair. Guarded by the {@link Catalog}. */
final class Index {
  private final Map<Key, Entries> postings = new HashMap<>();

  /** Follows one service from one state to the next. */
  void replace(@Nullable Entry before, @Nullable Entry after) {
    if (before != null) {
      List<String> pairs = before.stored().pairs();
      for (int i = 0; i < pairs.size(); i += 2) {
        remove(new Key(pairs.get(i), Filter.ANY), before);
        remove(new Key(pairs.get(i), pairs.get(i + 1)), before);
      }
    }
    if (after != null) {
      List<String> pairs = after.stored().pairs();
      BinaryOperator<Entries> add = (set, alone) -> set.with(after);
      for (int i = 0; i < pairs.size(); i += 2) {
        postings.merge(new Key(pairs.get(i), Filter.ANY), after, add);
        postings.merge(new Key(pairs.get(i), pairs.get(i + 1)), after, add);
      }
    }
  }

  /** Returns the entries that have the rarest of a filter's pairs, or all if it has none. */
  Entries candidates(Filter filter, Entries all) {
    Entries fewest = all;
    for (Map.Entry<String, String> pair : filter.wanted().entrySet()) {
      Entries set = postings.getOrDefault(new Key(pair.getKey(), pair.getValue()), Entries.none());
      fewest = set.size() < fewest.size() ? set : fewest;
    }
    return fewest;
  }

  private void remove(Key key, Entry entry) {
    postings.computeIfPresent(
        key,
        (same, set) -> {
          Entries rest = set.without(entry.id());
          return rest.size() == 0 ? null : rest;
        });
  }

  /**
   * Comparable, so that words chosen for their hash codes do not slow the table. The other methods
   * are spelled out because the generated ones take tens of milliseconds to link at start-up.
   */
  private record Key(String attr, String value) implements Comparable<Key> {
    @Override
    public int compareTo(Key other) {
      int order = attr.compareTo(other.attr);
      return order != 0 ? order : value.compareTo(other.value);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Key key && attr.equals(key.attr) && value.equals(key.value);
    }

    @Override
    public int hashCode() {
      return 31 * attr.hashCode() + value.hashCode();
    }
  }
}
