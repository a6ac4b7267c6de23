package org.ninep.cs.internal.ndb;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.text.Attrdb.Entry;
import org.ninep.protocol.text.Attrdb.Pair;

/**
 * The entries that have each pair. Most pairs belong to one entry, so it is an open hash table
 * whose slots hold that entry itself. It is filled by one thread, and then never changes.
 */
final class PairIndex {
  /** The bytes of heap that a pair takes here, at most. */
  static final int PAIR_COST = 16;

  private final @Nullable Pair[] keys;

  /** An entry, or a list of several. */
  private final @Nullable Object[] values;

  /** Makes room for some number of pairs. */
  PairIndex(int pairs) {
    keys = new Pair[pairs + pairs / 2 + 1];
    values = new Object[keys.length];
  }

  /** Returns whether a pair is {@code attr=value}. A domain name may be in any letter case. */
  static boolean is(Pair pair, String attr, String value) {
    return pair.attr().equals(attr) && key(attr, pair.value()).equals(key(attr, value));
  }

  @SuppressWarnings("ReferenceEquality") // Two entries that are alike are still two.
  void add(Pair pair, Entry entry) {
    int slot = slot(pair.attr(), pair.value());
    List<Entry> same = entries(slot);
    if (same.isEmpty()) {
      keys[slot] = pair;
      values[slot] = entry;
    } else if (same.get(same.size() - 1) != entry) {
      List<Entry> more = same.size() == 1 ? new ArrayList<>(same) : same;
      more.add(entry);
      values[slot] = more;
    }
  }

  /** Returns the entries that have a pair, in order. The caller must not change the list. */
  List<Entry> entries(String attr, String value) {
    return entries(slot(attr, value));
  }

  @SuppressWarnings("unchecked")
  private List<Entry> entries(int slot) {
    Object value = values[slot];
    return value == null
        ? List.of()
        : value instanceof Entry only ? List.of(only) : (List<Entry>) value;
  }

  /** Returns the slot that has a pair, or else the empty one that would. */
  private int slot(String attr, String value) {
    // Numbered names have neighbouring hash codes, which the multiplication spreads.
    int hash = (31 * attr.hashCode() + key(attr, value).hashCode()) * 0x9e3779b9;
    int slot = (int) ((Integer.toUnsignedLong(hash) * keys.length) >>> Integer.SIZE);
    for (Pair there = keys[slot]; there != null && !is(there, attr, value); there = keys[slot]) {
      slot = slot + 1 == keys.length ? 0 : slot + 1;
    }
    return slot;
  }

  private static String key(String attr, String value) {
    return attr.equals("dom") ? value.toLowerCase(Locale.ROOT) : value;
  }
}
