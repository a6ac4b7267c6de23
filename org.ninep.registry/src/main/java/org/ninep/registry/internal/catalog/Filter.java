package org.ninep.registry.internal.catalog;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The pairs that a service must all have. Immutable. */
public final class Filter {
  /** Selects every service. */
  public static final Filter ALL = new Filter(List.of());

  /** The value that matches any. */
  static final String ANY = "*";

  private final Map<String, String> wanted = new HashMap<>(4);
  private final boolean contradictory;
  private final long cost;

  /** Makes a filter from an even number of words. */
  public Filter(List<String> pairs) {
    boolean clash = false;
    for (int i = 0; i < pairs.size(); i += 2) {
      String value = pairs.get(i + 1);
      String earlier = wanted.get(pairs.get(i));
      if (earlier == null || earlier.equals(ANY)) {
        wanted.put(pairs.get(i), value);
      } else {
        clash |= !value.equals(ANY) && !value.equals(earlier);
      }
    }
    contradictory = clash;
    cost = CatalogEntry.cost(pairs);
  }

  /** Tests an entry, in a time that depends on the entry's size alone. */
  public boolean matches(CatalogEntry entry) {
    Posting[] pairs = entry.pairs();
    int missing = wanted.size();
    for (int i = 0; missing > 0 && i < pairs.length; i++) {
      String value = wanted.get(pairs[i].attribute().word());
      if (value != null && (value.equals(ANY) || value.equals(pairs[i].word()))) {
        missing--;
      }
    }
    return missing == 0 && !contradictory;
  }

  Map<String, String> wanted() {
    return wanted;
  }

  long cost() {
    return cost;
  }
}
