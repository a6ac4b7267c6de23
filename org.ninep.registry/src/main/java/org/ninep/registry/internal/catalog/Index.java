package org.ninep.registry.internal.catalog;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The entries that have each attribute, and each pair. Guarded by the {@link Catalog}. */
final class Index {
  private final Map<Posting, Posting> postings = new HashMap<>();
  private long bytes;
  private String lastOwner = "";

  /** Returns the posting of each pair, and makes those that are missing. */
  Posting[] postings(List<String> pairs) {
    Posting[] found = new Posting[pairs.size() / 2];
    for (int i = 0; i < found.length; i++) {
      found[i] = posting(posting(null, pairs.get(2 * i)), pairs.get(2 * i + 1));
    }
    return found;
  }

  /** Returns the one copy of a user's name. Interning is slow, and users come in runs. */
  String owner(String name) {
    if (!name.equals(lastOwner)) {
      lastOwner = name.intern();
    }
    return lastOwner;
  }

  /** Follows one service from one state to the next. */
  void replace(@Nullable CatalogEntry before, @Nullable CatalogEntry after) {
    if (after != null) {
      for (Posting pair : after.pairs()) {
        pair.entries = pair.entries.with(after);
        pair.attribute().entries = pair.attribute().entries.with(after);
      }
    }
    if (before != null) {
      for (Posting pair : before.pairs()) {
        remove(pair, before, after);
        remove(pair.attribute(), before, after);
      }
    }
  }

  /** Returns the entries that have the rarest of a filter's pairs, or all if it has none. */
  Entries candidates(Filter filter, Entries all) {
    Entries fewest = all;
    for (Map.Entry<String, String> pair : filter.wanted().entrySet()) {
      Posting key = new Posting(null, pair.getKey());
      Posting found =
          postings.get(
              pair.getValue().equals(Filter.ANY) ? key : new Posting(key, pair.getValue()));
      if (found == null) {
        return Entries.none();
      }
      fewest = found.entries.size() < fewest.size() ? found.entries : fewest;
    }
    return fewest;
  }

  /** Returns the heap that the postings take, with their words. */
  long bytes() {
    return bytes;
  }

  private Posting posting(@Nullable Posting attribute, String word) {
    Posting fresh = new Posting(attribute, word);
    Posting known = postings.putIfAbsent(fresh, fresh);
    if (known != null) {
      return known;
    }
    bytes += Posting.cost(word);
    return fresh;
  }

  /** Leaves a posting alone if the service's next state has taken the entry's place in it. */
  @SuppressWarnings("ReferenceEquality")
  private void remove(Posting posting, CatalogEntry entry, @Nullable CatalogEntry next) {
    if (next == null || posting.entries.from(entry.id()) != next) {
      posting.entries = posting.entries.without(entry.id());
      if (posting.entries.size() == 0 && postings.remove(posting) != null) {
        bytes -= Posting.cost(posting.word());
      }
    }
  }
}
