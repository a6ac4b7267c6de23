package org.ninep.registry.internal.catalog;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The entries whose ids share all bits above one five-bit digit, divided by that digit. */
final class Branch implements Entries {
  static final Branch EMPTY = new Branch(0, 0, 0, new Entries[0], 0);

  private static final int BITS = 5;

  private final long first;
  private final int shift;

  /** Has a bit for each digit that has a child. */
  private final int digits;

  private final Entries[] children;
  private final int size;

  /** The branch covers the ids from {@code first}, whose digit and lower bits are zero. */
  private Branch(long first, int shift, int digits, Entries[] children, int size) {
    this.first = first;
    this.shift = shift;
    this.digits = digits;
    this.children = children;
    this.size = size;
  }

  /** Joins a set that covers {@code id} and an entry that it does not cover. */
  static Branch join(Entries set, long id, CatalogEntry entry) {
    int shift = (Long.SIZE - 1 - Long.numberOfLeadingZeros(id ^ entry.id())) / BITS * BITS;
    return new Branch(
        id >>> (shift + BITS) << (shift + BITS),
        shift,
        bit(id, shift) | bit(entry.id(), shift),
        id < entry.id() ? new Entries[] {set, entry} : new Entries[] {entry, set},
        set.size() + 1);
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public @Nullable CatalogEntry from(long id) {
    if (id > first && !covers(id)) {
      return null;
    }
    for (int i = id > first ? indexOf(id) : 0; i < children.length; i++) {
      CatalogEntry found = children[i].from(id);
      if (found != null) {
        return found;
      }
    }
    return null;
  }

  @Override
  public Entries with(CatalogEntry entry) {
    if (size == 0) {
      return entry;
    } else if (!covers(entry.id())) {
      return join(this, first, entry);
    }
    int bit = bit(entry.id(), shift);
    int at = indexOf(entry.id());
    if ((digits & bit) != 0) {
      return replace(at, children[at].with(entry));
    }
    Entries[] more = Arrays.copyOf(children, children.length + 1);
    System.arraycopy(children, at, more, at + 1, children.length - at);
    more[at] = entry;
    return new Branch(first, shift, digits | bit, more, size + 1);
  }

  @Override
  public Entries without(long id) {
    int bit = bit(id, shift);
    if (!covers(id) || (digits & bit) == 0) {
      return this;
    }
    int at = indexOf(id);
    Entries child = children[at].without(id);
    if (child.size() > 0) {
      return replace(at, child);
    } else if (children.length == 2) {
      return children[1 - at];
    }
    Entries[] fewer = Arrays.copyOf(children, children.length - 1);
    System.arraycopy(children, at + 1, fewer, at, fewer.length - at);
    return new Branch(first, shift, digits & ~bit, fewer, size - 1);
  }

  private Branch replace(int at, Entries child) {
    Entries[] copy = children.clone();
    copy[at] = child;
    return new Branch(first, shift, digits, copy, size - children[at].size() + child.size());
  }

  private boolean covers(long id) {
    return (id ^ first) >>> (shift + BITS) == 0;
  }

  private int indexOf(long id) {
    return Integer.bitCount(digits & (bit(id, shift) - 1));
  }

  private static int bit(long id, int shift) {
    return 1 << (int) ((id >>> shift) & ((1 << BITS) - 1));
  }
}
