package org.ninep.protocol.server;

import org.jspecify.annotations.Nullable;

/** Calls that wait, in order of arrival. A flush takes one out of the middle at no greater cost. */
final class CallQueue {
  private @Nullable Ticket first;
  private @Nullable Ticket last;

  /** A call's place in a line. */
  final class Ticket {
    private final Call call;
    private @Nullable Ticket before = last;
    private @Nullable Ticket after;

    private Ticket(Call call) {
      this.call = call;
    }

    /** Leaves the line, which must happen only once. */
    void leave() {
      if (before == null) {
        first = after;
      } else {
        before.after = after;
      }
      if (after == null) {
        last = before;
      } else {
        after.before = before;
      }
    }
  }

  Ticket join(Call call) {
    Ticket ticket = new Ticket(call);
    if (last == null) {
      first = ticket;
    } else {
      last.after = ticket;
    }
    last = ticket;
    return ticket;
  }

  @Nullable Call first() {
    return first == null ? null : first.call;
  }

  boolean isEmpty() {
    return first == null;
  }
}
