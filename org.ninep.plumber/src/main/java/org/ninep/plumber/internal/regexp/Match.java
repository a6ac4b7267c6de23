package org.ninep.plumber.internal.regexp;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.ninep.plumber.internal.message.Text;

/** Where an expression matched. Its groups are found when first asked for, by one thread. */
public final class Match {
  /** How many groups can be asked for, the whole match included. */
  public static final int GROUPS = 100;

  private final Program program;
  private final Text text;
  private final int start;
  private final int end;
  private int @Nullable [] slots;
  private @Nullable Map<Integer, Text> longGroups;

  Match(Program program, Text text, int start, int end) {
    this.program = program;
    this.text = text;
    this.start = start;
    this.end = end;
  }

  /** Returns the index of the first byte. */
  public int start() {
    return start;
  }

  /** Returns the index after the last byte. */
  public int end() {
    return end;
  }

  /** Returns a group, or for 0 the whole match. One that is absent or took no part is empty. */
  public Text group(int number) {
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
}
