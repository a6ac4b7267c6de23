package org.ninep.plumber.internal.regexp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;

/** An immutable set of code points. */
final class CharSet {
  /** The first code point of each range and the one after its last, in rising order. */
  private final int[] bounds;

  // Members below 64, and from 64 to 127, as bits.
  private final long low;
  private final long high;

  /** The code points from {@code first} to {@code last}: none if they are reversed. */
  record Range(int first, int last) {}

  private CharSet(int[] bounds) {
    this.bounds = bounds;
    long[] ascii = new long[2];
    for (int i = 0; i < bounds.length; i += 2) {
      for (int c = bounds[i]; c < Math.min(bounds[i + 1], 128); c++) {
        ascii[c >> 6] |= 1L << c;
      }
    }
    low = ascii[0];
    high = ascii[1];
  }

  static CharSet of(int codePoint) {
    return new CharSet(new int[] {codePoint, codePoint + 1});
  }

  static CharSet of(List<Range> ranges) {
    List<Range> sorted = new ArrayList<>(ranges);
    sorted.removeIf(range -> range.first > range.last);
    sorted.sort(Comparator.comparingInt(Range::first));
    int[] bounds = new int[2 * sorted.size()];
    int size = 0;
    for (Range range : sorted) {
      if (size > 0 && range.first <= bounds[size - 1]) {
        bounds[size - 1] = Math.max(bounds[size - 1], range.last + 1);
      } else {
        bounds[size++] = range.first;
        bounds[size++] = range.last + 1;
      }
    }
    return new CharSet(Arrays.copyOf(bounds, size));
  }

  CharSet complement() {
    List<Range> gaps = new ArrayList<>();
    int first = 0;
    for (int i = 0; i < bounds.length; i += 2) {
      gaps.add(new Range(first, bounds[i] - 1));
      first = bounds[i + 1];
    }
    gaps.add(new Range(first, Character.MAX_CODE_POINT));
    return of(gaps);
  }

  boolean contains(int codePoint) {
    if (codePoint < 128) {
      return ((codePoint < 64 ? low : high) & (1L << codePoint)) != 0;
    }
    int found = Arrays.binarySearch(bounds, codePoint);
    return ((found >= 0 ? found + 1 : ~found) & 1) == 1;
  }

  /** Returns its member if it has just one and that is ASCII, and otherwise -1. */
  int onlyAscii() {
    return bounds.length == 2 && bounds[1] == bounds[0] + 1 && bounds[0] < 128 ? bounds[0] : -1;
  }

  /** Marks each code point at which membership changes. */
  void markBounds(Set<Integer> marks) {
    for (int bound : bounds) {
      marks.add(bound);
    }
  }
}
