package org.ninep.plumber.internal.regexp;

import java.util.Arrays;
import org.ninep.plumber.internal.message.Text;
import org.ninep.plumber.internal.regexp.Program.Instruction;
import org.ninep.plumber.internal.regexp.Program.Op;

/**
 * Finds all the groups of a short match by trying the choices in order. One bit for each split at
 * each position says that it has been tried, which keeps the time linear.
 */
final class Backtracker {
  private static final int MAX_BITS = 1 << 15;

  private final Program program;
  private final Text text;
  private final int start;
  private final int end;
  private final long[] tried;
  private final int[] slots;

  /** Pairs: an address and a position to try, or a slot's complement and a value to put back. */
  private int[] stack = new int[128];

  private int top;

  private Backtracker(Program program, Text text, int start, int end) {
    this.program = program;
    this.text = text;
    this.start = start;
    this.end = end;
    this.tried = new long[(int) (bits(program, end - start) >> 6) + 1];
    this.slots = new int[program.slots];
  }

  static boolean suits(Program program, int length) {
    return bits(program, length) <= MAX_BITS;
  }

  /** Returns the slots of a text that is known to match. A group that took no part is empty. */
  static int[] slots(Program program, Text text, int start, int end) {
    Backtracker search = new Backtracker(program, text, start, end);
    search.run();
    return search.slots;
  }

  private static long bits(Program program, int length) {
    return program.splits * (length + 1L);
  }

  private void run() {
    push(program.start, start);
    while (top > 0) {
      int value = stack[--top];
      int pc = stack[--top];
      if (pc < 0) {
        slots[~pc] = value;
      } else if (follow(pc, value)) {
        return;
      }
    }
  }

  /** Takes the first choice at each split, and returns whether that ends the match. */
  private boolean follow(int from, int position) {
    int at = position;
    for (int pc = from; pc != Program.END; pc = program.code[pc].next()) {
      Instruction instruction = program.code[pc];
      Op op = instruction.op();
      if (op == Op.CHAR) {
        if (at == end) {
          return false;
        }
        int rune = text.runeAt(at);
        if (!instruction.set().contains(Text.codePoint(rune))) {
          return false;
        }
        at += Text.width(rune);
      } else if (op == Op.SPLIT) {
        int bit = (at - start) * program.splits + instruction.index();
        if ((tried[bit >> 6] & (1L << bit)) != 0) {
          return false;
        }
        tried[bit >> 6] |= 1L << bit;
        push(instruction.other(), at);
      } else if (op == Op.SAVE) {
        push(~instruction.index(), slots[instruction.index()]);
        slots[instruction.index()] = at;
      } else if (!Program.holds(op, text, at)) {
        return false;
      }
    }
    return at == end;
  }

  private void push(int what, int value) {
    if (top == stack.length) {
      stack = Arrays.copyOf(stack, 2 * top);
    }
    stack[top++] = what;
    stack[top++] = value;
  }
}
