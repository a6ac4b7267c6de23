package org.ninep.registry.contract;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;

/**
 * What concurrent callers did to one name, and whether some order of their calls that respects real
 * time explains every result to a sequential model. Names do not affect each other, so each can be
 * checked alone.
 */
public final class NameHistory {
  /** The model's state, and a read's result, when there is no service. */
  public static final int ABSENT = -1;

  private final List<Call> calls = new ArrayList<>();

  /** What a caller can do. */
  public enum Kind {
    REGISTER,
    UPDATE,
    REMOVE,
    READ
  }

  /** One call: {@code value} was written or read, between two ticks of a shared counter. */
  public record Call(Kind kind, int value, boolean succeeded, long start, long end) {
    /** The model. Returns the next state, unless this result is impossible in {@code state}. */
    OptionalInt apply(int state) {
      boolean possible =
          switch (kind) {
            case REGISTER -> succeeded == (state == ABSENT);
            case UPDATE, REMOVE -> succeeded == (state != ABSENT);
            case READ -> value == state;
          };
      int next = !succeeded ? state : kind == Kind.REMOVE ? ABSENT : value;
      return possible ? OptionalInt.of(next) : OptionalInt.empty();
    }
  }

  private record Position(BitSet done, int state) {}

  public synchronized void add(Call call) {
    calls.add(call);
  }

  public synchronized long changes() {
    return calls.stream().filter(call -> call.succeeded && call.kind != Kind.READ).count();
  }

  public synchronized boolean isLinearizable() {
    calls.sort(Comparator.comparingLong(Call::start));
    Set<Position> seen = new HashSet<>();
    Deque<Position> open = new ArrayDeque<>(List.of(new Position(new BitSet(), ABSENT)));
    while (!open.isEmpty()) {
      Position at = open.pop();
      if (at.done.cardinality() == calls.size()) {
        return true;
      }
      long firstEnd = Long.MAX_VALUE;
      int i = at.done.nextClearBit(0);
      for (; i < calls.size() && calls.get(i).start < firstEnd; i = at.done.nextClearBit(i + 1)) {
        firstEnd = Math.min(firstEnd, calls.get(i).end);
        BitSet done = (BitSet) at.done.clone();
        done.set(i);
        calls.get(i).apply(at.state).stream()
            .mapToObj(state -> new Position(done, state))
            .filter(seen::add)
            .forEach(open::push);
      }
    }
    return false;
  }
}
