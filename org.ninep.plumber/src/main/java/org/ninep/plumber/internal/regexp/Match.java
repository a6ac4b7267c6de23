package org.ninep.plumber.internal.regexp;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.ninep.plumber.internal.message.Text;

/**
 * Where an expression matched. Its extent and its groups are found when first asked for, by one
 * thread: most rule sets fail before they need either.
 */
public final class Match {
  /** How many groups can be asked for, the whole match included. */
  public static final int GROUPS = 100;

  private final Program program;
  private final Text text;
  private final Regexp regexp;
  private final int point;
  private int start = -1;
  private int end;
  private int @Nullable [] slots;
  private @Nullable Map<Integer, Text> longGroups;

  /** Makes a match around a point, of which no more is known than that none ends past a bound. */
  Match(Regexp regexp, Program program, Text text, int point, int furthest) {
    this.regexp = regexp;
    this.program = program;
    this.text = text;
    this.point = point;
    this.end = furthest;
  }

  /** Returns a match whose extent is known. */
  static Match between(Regexp regexp, Program program, Text text, int start, int end) {
    Match match = new Match(regexp, program, text, start, end);
    match.start = start;
    return match;
  }

  /** Returns the index of the first byte. */
  public int start() {
    locate();
    return start;
  }

  /** Returns the index after the last byte. */
  public int end() {
    locate();
    return end;
  }

  /** Returns a group, or for 0 the whole match. One that is absent or took no part is empty. */
  public Text group(int number) {
    locate();
    if (number == 0) {
      return text.slice(start, end);
    } else if (2 * number >= program.slots) {
      return Text.EMPTY;
    } else if (!Backtracker.suits(program, end - start)) {
      if (longGroups == null) {
        longGroups = new HashMap<>();
      }
      return longGroups.computeIfAbsent(number, n -> PikeVm.group(program, text, start, end, n));
    }
    if (slots == null) {
      slots = Backtracker.slots(program, text, start, end);
    }
    return text.slice(slots[2 * number], slots[2 * number + 1]);
  }

  /** One pass comes back to the leftmost start, and one goes from there to the end. */
  private void locate() {
    if (start < 0) {
      start = regexp.backward().furthest(text, end, point);
      end = regexp.forward().furthest(text, start, start);
    }
  }
}
