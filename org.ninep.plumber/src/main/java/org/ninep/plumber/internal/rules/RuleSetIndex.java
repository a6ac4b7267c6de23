package org.ninep.plumber.internal.rules;

import java.util.List;
import org.ninep.plumber.internal.message.Field;
import org.ninep.plumber.internal.message.Text;

/**
 * Passes over rule sets that cannot match some data, without touching them: thousands of sets do
 * not fit in a processor's cache, but a word for each does. The word has a bit for each pair of
 * neighbouring bytes that the set's patterns need in the data. It does not change.
 */
public final class RuleSetIndex {
  /** The signature of data that may hold anything. */
  private static final long ANYTHING = -1;

  /** Fewer sets are as quickly tried. */
  private static final int FEWEST_SETS = 64;

  /** Longer data has nearly every bit. */
  private static final int LONGEST_DATA = 256;

  private final long[] needs;

  public RuleSetIndex(List<RuleSet> sets) {
    needs =
        sets.size() < FEWEST_SETS
            ? new long[0]
            : sets.stream().mapToLong(RuleSetIndex::needs).toArray();
  }

  boolean isEmpty() {
    return needs.length == 0;
  }

  static long signature(Text data) {
    return data.length() > LONGEST_DATA ? ANYTHING : pairs(data);
  }

  /** Returns the first set from {@code from} that data with a signature may match, or the last. */
  int next(int from, long signature) {
    int at = from;
    while (at < needs.length - 1 && (needs[at] & ~signature) != 0) {
      at++;
    }
    return at;
  }

  /** A set that fails keeps its rewrites, so only the patterns before the first of them count. */
  private static long needs(RuleSet set) {
    long needs = 0;
    for (Rule rule : set.patterns()) {
      Pattern pattern = rule.pattern();
      if (pattern.rewrites() || pattern instanceof Pattern.Contains) {
        break;
      } else if (pattern instanceof Pattern.Matches test && isData(test.subject())) {
        needs |= pairs(test.regexp().required());
      } else if (pattern instanceof Pattern.Is test && isData(test.subject())) {
        needs |= pairs(test.expected());
      }
    }
    return needs;
  }

  private static boolean isData(Pattern.Subject subject) {
    return subject instanceof Pattern.OfField of && of.field() == Field.DATA;
  }

  private static long pairs(Text text) {
    long bits = 0;
    for (int i = 1; i < text.length(); i++) {
      bits |= 1L << (((text.at(i - 1) * 257 + text.at(i)) * 0x9e3779b1) >>> 26);
    }
    return bits;
  }
}
