package org.ninep.plumber.internal.regexp;

import java.util.Arrays;
import org.ninep.plumber.internal.message.Text;
import org.ninep.plumber.internal.regexp.Program.Instruction;
import org.ninep.plumber.internal.regexp.Program.Op;

/**
 * Finds one group of a long match, by moving all threads together in their order of preference.
 * Following a single group keeps a thread to three numbers, however long the text.
 */
final class PikeVm {
  /** A thread is its address, the group's start and the group's end. */
  private static final int THREAD = 3;

  private final Program program;
  private final Text text;
  private final int group;

  /** For each address, the last position at which a thread was there. */
  private final int[] visited;

  private final int[] stack;
  private int[] threads;
  private int size;

  private PikeVm(Program program, Text text, int group) {
    this.program = program;
    this.text = text;
    this.group = group;
    this.visited = new int[program.code.length];
    this.stack = new int[THREAD * (program.splits + 1)];
    this.threads = new int[THREAD * program.code.length];
    Arrays.fill(visited, -1);
  }

  /** Returns a group of a text that is known to match from {@code start} to {@code end}. */
  static Text group(Program program, Text text, int start, int end, int group) {
    return new PikeVm(program, text, group).run(start, end);
  }

  private Text run(int start, int end) {
    int[] spare = new int[threads.length];
    add(program.start, start, 0, 0);
    for (int at = start; at < end; ) {
      int[] previous = threads;
      int count = size;
      threads = spare;
      spare = previous;
      size = 0;
      int rune = text.runeAt(at);
      at += Text.width(rune);
      for (int i = 0; i < count; i += THREAD) {
        Instruction instruction = program.code[previous[i]];
        if (instruction.set().contains(Text.codePoint(rune))) {
          add(instruction.next(), at, previous[i + 1], previous[i + 2]);
        }
      }
    }
    for (int i = 0; i < size; i += THREAD) {
      if (threads[i] == Program.END) {
        return text.slice(threads[i + 1], threads[i + 2]);
      }
    }
    throw new IllegalArgumentException("the text does not match");
  }

  /** Adds the threads that one thread becomes before it takes another character. */
  private void add(int address, int at, int groupStart, int groupEnd) {
    int top = put(stack, 0, address, groupStart, groupEnd);
    while (top > 0) {
      int to = stack[--top];
      int from = stack[--top];
      for (int pc = stack[--top]; visited[pc] != at; pc = program.code[pc].next()) {
        visited[pc] = at;
        Instruction instruction = program.code[pc];
        Op op = instruction.op();
        if (op == Op.CHAR || op == Op.MATCH) {
          size = put(threads, size, pc, from, to);
          break;
        } else if (op == Op.SPLIT) {
          top = put(stack, top, instruction.other(), from, to);
        } else if (op == Op.SAVE) {
          from = instruction.index() == 2 * group ? at : from;
          to = instruction.index() == 2 * group + 1 ? at : to;
        } else if (!Program.holds(op, text, at)) {
          break;
        }
      }
    }
  }

  private static int put(int[] list, int at, int pc, int from, int to) {
    list[at] = pc;
    list[at + 1] = from;
    list[at + 2] = to;
    return at + THREAD;
  }
}
