package org.ninep.plumber.internal.regexp;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.ninep.plumber.internal.message.Text;
import org.ninep.plumber.internal.regexp.Program.Instruction;
import org.ninep.plumber.internal.regexp.Program.Op;

/**
 * Runs a program with one table look-up for each character. A state is built when a text first
 * leads to it. When the states outgrow {@link #MAX_BYTES} they are all dropped, so at worst each
 * character costs one pass over the program.
 *
 * <p>Threads share it without a lock. What defines a state is final, so one that is found through a
 * race is whole, and a link or loop that a thread does not yet see is only worked out again.
 */
final class Dfa {
  private static final int MAX_BYTES = 1 << 20;
  private static final int STATE_BYTES = 160;
  private static final int LOOP_BYTES = 256;

  final Program program;
  private final Alphabet alphabet;
  private final IntConsumer grew;
  private final Map<Key, State> states = new ConcurrentHashMap<>();
  private final AtomicInteger bytes = new AtomicInteger();
  private final @Nullable State[] starts = new State[4];

  /** What tells states apart. */
  private static final class Key {
    /** Where the program's threads are, in order, before they follow splits and anchors. */
    final int[] threads;

    /** Whether the last character was a newline, or there was none. */
    final boolean edgeBehind;

    /** Whether a new thread starts after each character. */
    final boolean seeding;

    Key(int[] threads, boolean edgeBehind, boolean seeding) {
      this.threads = threads;
      this.edgeBehind = edgeBehind;
      this.seeding = seeding;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Key key
          && Arrays.equals(threads, key.threads)
          && edgeBehind == key.edgeBehind
          && seeding == key.seeding;
    }

    @Override
    public int hashCode() {
      return 4 * Arrays.hashCode(threads) + (edgeBehind ? 2 : 0) + (seeding ? 1 : 0);
    }
  }

  private final class State {
    final Key key;
    final boolean dead;
    final boolean accepts;
    final boolean acceptsAtEdge;

    /** The state after each letter, and last the same state with seeding turned off. */
    final @Nullable State[] next = new State[alphabet.size() + 1];

    /** The ASCII known to leave it as it is, which is most of a name. */
    boolean @Nullable [] loops;

    State(Key key) {
      this.key = key;
      this.dead = key.threads.length == 0;
      this.acceptsAtEdge = reachable(key, true).get(Program.END);
      this.accepts = acceptsAtEdge && reachable(key, false).get(Program.END);
    }
  }

  /** Makes a machine that tells {@code grew} the size of each state that it builds. */
  Dfa(Program program, IntConsumer grew) {
    this.program = program;
    this.alphabet = new Alphabet(program);
    this.grew = grew;
  }

  /**
   * Reads a text in the program's direction. Of the matches that begin from {@code from} up to
   * {@code point} and end no sooner than {@code point}, returns the furthest end, or -1.
   */
  int furthest(Text text, int from, int point) {
    boolean backward = program.backward;
    int end = backward ? 0 : text.length();
    boolean edge = Program.holds(backward ? Op.EDGE_AHEAD : Op.EDGE_BEHIND, text, from);
    State state = start(edge, from != point);
    int at = from;
    while (at != point) {
      int rune = backward ? text.runeBefore(at) : text.runeAt(at);
      state = after(state, Text.codePoint(rune));
      at = backward ? at - Text.width(rune) : skip(state, text, at + Text.width(rune), point);
    }
    state = from == point ? state : withoutSeeding(state);
    int found = -1;
    while (at != end && !state.dead) {
      int rune = backward ? text.runeBefore(at) : text.runeAt(at);
      if (state.acceptsAtEdge && (state.accepts || Text.codePoint(rune) == '\n')) {
        found = at;
      }
      state = after(state, Text.codePoint(rune));
      at = backward ? at - Text.width(rune) : skip(state, text, at + Text.width(rune), end);
    }
    return state.acceptsAtEdge ? at : found;
  }

  /** Marks the length of each match that begins at {@code from}, and returns the bytes read. */
  int lengths(Text text, int from, BitSet lengths) {
    State state = start(Program.holds(Op.EDGE_BEHIND, text, from), false);
    int at = from;
    while (at < text.length() && !state.dead) {
      int rune = text.runeAt(at);
      if (state.acceptsAtEdge && (state.accepts || Text.codePoint(rune) == '\n')) {
        lengths.set(at - from);
      }
      state = after(state, Text.codePoint(rune));
      at += Text.width(rune);
      at = state.accepts ? at : skip(state, text, at, text.length());
    }
    if (state.acceptsAtEdge) {
      lengths.set(at - from);
    }
    return at - from;
  }

  /** Passes a run in which no look-up need wait for the one before. */
  private static int skip(State state, Text text, int from, int end) {
    boolean[] loops = state.loops;
    return loops == null ? from : text.span(from, end, loops);
  }

  /** A newline is left out, since a match may end at it. */
  private void markLoop(State state, int letter) {
    boolean[] loops = state.loops;
    if (loops == null) {
      loops = new boolean[LOOP_BYTES];
      bytes.addAndGet(LOOP_BYTES);
      grew.accept(LOOP_BYTES);
    }
    for (int c = 0; c < 128; c++) {
      loops[c] |= c != '\n' && alphabet.letter(c) == letter;
    }
    state.loops = loops;
  }

  private State start(boolean edgeBehind, boolean seeding) {
    int index = (edgeBehind ? 2 : 0) + (seeding ? 1 : 0);
    State state = starts[index];
    if (state == null) {
      state = intern(new Key(new int[] {program.start}, edgeBehind, seeding));
      starts[index] = state;
    }
    return state;
  }

  private State withoutSeeding(State seeding) {
    State state = seeding.next[alphabet.size()];
    if (state == null) {
      state = intern(new Key(seeding.key.threads, seeding.key.edgeBehind, false));
      seeding.next[alphabet.size()] = state;
    }
    return state;
  }

  private State after(State state, int codePoint) {
    State next = state.next[alphabet.letter(codePoint)];
    return next != null ? next : build(state, codePoint);
  }

  private State build(State state, int codePoint) {
    boolean newline = codePoint == '\n';
    BitSet ready = reachable(state.key, newline);
    BitSet moved = new BitSet();
    for (int pc = ready.nextSetBit(0); pc >= 0; pc = ready.nextSetBit(pc + 1)) {
      if (program.code[pc].set().contains(codePoint)) {
        moved.set(program.code[pc].next());
      }
    }
    if (state.key.seeding) {
      moved.set(program.start);
    }
    State next = intern(new Key(moved.stream().toArray(), newline, state.key.seeding));
    state.next[alphabet.letter(codePoint)] = next;
    if (next == state) {
      markLoop(state, alphabet.letter(codePoint));
    }
    return next;
  }

  private State intern(Key key) {
    State state = states.get(key);
    if (state == null) {
      int size = STATE_BYTES + Integer.BYTES * (alphabet.size() + key.threads.length);
      if (bytes.addAndGet(size) > MAX_BYTES) {
        bytes.set(size);
        states.clear();
        Arrays.fill(starts, null);
      }
      state = new State(key);
      states.put(key, state);
      grew.accept(size);
    }
    return state;
  }

  /** Returns every instruction that the threads can reach without taking a character. */
  private BitSet reachable(Key key, boolean edgeAhead) {
    BitSet seen = new BitSet(program.code.length);
    int[] stack = Arrays.copyOf(key.threads, key.threads.length + program.splits);
    int top = key.threads.length;
    while (top > 0) {
      for (int pc = stack[--top]; !seen.get(pc); pc = program.code[pc].next()) {
        seen.set(pc);
        Instruction instruction = program.code[pc];
        Op op = instruction.op();
        if (op == Op.SPLIT) {
          stack[top++] = instruction.other();
        } else if (op == Op.CHAR
            || (op == Op.EDGE_BEHIND && !key.edgeBehind)
            || (op == Op.EDGE_AHEAD && !edgeAhead)) {
          break;
        }
      }
    }
    return seen;
  }
}
