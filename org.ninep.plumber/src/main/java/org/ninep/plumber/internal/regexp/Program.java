package org.ninep.plumber.internal.regexp;

import java.util.ArrayList;
import java.util.List;
import org.ninep.plumber.internal.message.Text;
import org.ninep.plumber.internal.regexp.Expression.Anchor;
import org.ninep.plumber.internal.regexp.Expression.Characters;
import org.ninep.plumber.internal.regexp.Expression.Choice;
import org.ninep.plumber.internal.regexp.Expression.Group;
import org.ninep.plumber.internal.regexp.Expression.Repeat;
import org.ninep.plumber.internal.regexp.Expression.Sequence;

/** An expression as a Thompson machine. It does not change once it is built. */
final class Program {
  /** The address of the one {@link Op#MATCH}. */
  static final int END = 0;

  /** What an instruction does before it goes on to its {@code next}. */
  enum Op {
    MATCH,
    /** Takes one character of the {@code set}. */
    CHAR,
    /** Also goes on to {@code other}, as the second choice. */
    SPLIT,
    /** Records the position in slot {@code index}: 2n for the start of group n, then its end. */
    SAVE,
    /** Needs a newline or the edge of the text behind it, in the direction of travel. */
    EDGE_BEHIND,
    /** Needs the same ahead. */
    EDGE_AHEAD
  }

  /** One instruction. The {@code index} of a split counts the splits. */
  record Instruction(Op op, int next, int other, int index, CharSet set) {}

  private static final CharSet NONE = CharSet.of(List.of());

  final Instruction[] code;
  final int start;
  final int splits;
  final int slots;

  /** Whether it reads a text from its end to its start. */
  final boolean backward;

  Program(Expression expression, boolean backward) {
    Builder builder = new Builder(backward);
    this.start = builder.compile(expression, builder.add(Op.MATCH, END, 0));
    this.code = builder.code.toArray(new Instruction[0]);
    this.splits = builder.splits;
    this.slots = builder.slots;
    this.backward = backward;
  }

  /** Returns whether an anchor holds at a position, for a program that reads forward. */
  static boolean holds(Op anchor, Text text, int at) {
    return anchor == Op.EDGE_BEHIND
        ? at == 0 || text.at(at - 1) == '\n'
        : at == text.length() || text.at(at) == '\n';
  }

  /** Builds each part after the part that follows it, so that only a loop needs patching. */
  private static final class Builder {
    private final List<Instruction> code = new ArrayList<>();
    private final boolean backward;
    private int splits;
    private int slots;

    Builder(boolean backward) {
      this.backward = backward;
    }

    /** Returns the address of code that matches an expression and goes on to {@code next}. */
    int compile(Expression expression, int next) {
      if (expression instanceof Characters characters) {
        return add(new Instruction(Op.CHAR, next, END, 0, characters.set()));
      } else if (expression instanceof Sequence sequence) {
        return sequence(sequence.parts(), next);
      } else if (expression instanceof Choice choice) {
        return choice(choice.options(), next);
      } else if (expression instanceof Repeat repeat) {
        int body = repeat.repeated() ? loop(repeat.body(), next) : compile(repeat.body(), next);
        return repeat.optional() ? add(split(body, next)) : body;
      } else if (expression instanceof Group group) {
        int slot = 2 * group.number();
        slots = Math.max(slots, slot + 2);
        return add(Op.SAVE, compile(group.body(), add(Op.SAVE, next, slot + 1)), slot);
      }
      boolean behind = (expression == Anchor.LINE_START) != backward;
      return add(behind ? Op.EDGE_BEHIND : Op.EDGE_AHEAD, next, 0);
    }

    private int sequence(List<Expression> parts, int next) {
      int entry = next;
      for (int i = 0; i < parts.size(); i++) {
        entry = compile(parts.get(backward ? i : parts.size() - 1 - i), entry);
      }
      return entry;
    }

    private int choice(List<Expression> options, int next) {
      int entry = compile(options.get(options.size() - 1), next);
      for (int i = options.size() - 2; i >= 0; i--) {
        entry = add(split(compile(options.get(i), next), entry));
      }
      return entry;
    }

    private int loop(Expression body, int next) {
      int again = add(Op.SPLIT, END, 0);
      int entry = compile(body, again);
      code.set(again, split(entry, next));
      return entry;
    }

    private Instruction split(int first, int second) {
      return new Instruction(Op.SPLIT, first, second, splits++, NONE);
    }

    private int add(Op op, int next, int index) {
      return add(new Instruction(op, next, END, index, NONE));
    }

    private int add(Instruction instruction) {
      code.add(instruction);
      return code.size() - 1;
    }
  }
}
