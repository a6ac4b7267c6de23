package org.ninep.plumber.internal.ports;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.MemoryBudget;

/** The messages that wait for one reader of a port. Guarded by the budget's monitor. */
public final class Reader extends MemoryBudget.Holder {
  private static final int ENTRY_BYTES = 32;

  // The port's list of its readers.
  @Nullable Reader older;
  @Nullable Reader newer;

  private final Port port;
  private final MemoryBudget budget;
  private @Nullable Entry head;
  private @Nullable Entry tail;
  private @Nullable Demand waiting;
  private int messages;
  private long bytes;

  /** How much of the first message has been read. */
  private int offset;

  /** How many messages have been lost since the last one that is queued. */
  private long lostAtEnd;

  /** A link of a list, which unlike an array shrinks as the queue does. */
  private static final class Entry {
    final Parcel parcel;
    long lostBefore;
    @Nullable Entry next;

    Entry(Parcel parcel, long lostBefore) {
      this.parcel = parcel;
      this.lostBefore = lostBefore;
    }
  }

  Reader(Port port, MemoryBudget budget) {
    this.port = port;
    this.budget = budget;
  }

  /** Answers a demand, now or when a message comes. It replaces any demand that was withdrawn. */
  public void read(Demand demand) {
    synchronized (budget) {
      waiting = demand;
      serve();
    }
  }

  /** Leaves the port, and drops what has not been read. */
  public void close() {
    synchronized (budget) {
      port.remove(this);
      waiting = null;
      lostAtEnd = 0;
      while (head != null) {
        removeFirst(head);
      }
    }
  }

  int messages() {
    return messages;
  }

  long bytes() {
    return bytes;
  }

  /** Takes a message, or if there is no room notes the gap and returns false. */
  boolean offer(Parcel parcel, long maxBacklog) {
    Demand demand = waiting;
    if (demand != null && demand.count() >= parcel.bytes.length) {
      waiting = null;
      if (demand.accept(parcel.bytes)) {
        return true;
      }
    }
    boolean taken = head == null || bytes + parcel.bytes.length <= maxBacklog;
    try {
      if (taken) {
        add(parcel);
      }
    } catch (NinepException full) {
      taken = false;
    }
    if (!taken) {
      lostAtEnd++;
      port.countLost(1);
    }
    serve();
    return taken;
  }

  void add(Parcel parcel) throws NinepException {
    budget.take(ENTRY_BYTES);
    try {
      parcel.retain(budget);
    } catch (NinepException e) {
      budget.give(ENTRY_BYTES);
      throw e;
    }
    Entry entry = new Entry(parcel, lostAtEnd);
    lostAtEnd = 0;
    if (tail == null) {
      head = entry;
    } else {
      tail.next = entry;
    }
    tail = entry;
    count(parcel, 1);
  }

  /** Takes a message back out of a queue that nobody has begun to read. */
  boolean withdraw(Parcel parcel) {
    Entry previous = null;
    for (Entry entry = head; entry != null; entry = entry.next) {
      if (entry.parcel == parcel) {
        unlink(previous, entry);
        return true;
      }
      previous = entry;
    }
    return false;
  }

  @Override
  protected void shed() {
    port.countLost(messages);
    while (head != null) {
      head.lostBefore++;
      removeFirst(head);
    }
  }

  /** Answers the waiting demand if it can. So while one waits, there is nothing to read. */
  private void serve() {
    Demand demand = waiting;
    Entry first = head;
    if (demand == null || (first == null && lostAtEnd == 0)) {
      return;
    }
    waiting = null;
    if (first == null) {
      lostAtEnd = demand.lose(lostAtEnd) ? 0 : lostAtEnd;
    } else if (first.lostBefore > 0) {
      first.lostBefore = demand.lose(first.lostBefore) ? 0 : first.lostBefore;
    } else {
      byte[] whole = first.parcel.bytes;
      int end = offset + Math.min(demand.count(), whole.length - offset);
      // A part is copied, or a small reply that is never taken would keep a large message alive.
      boolean all = end - offset == whole.length;
      if (demand.accept(all ? whole : Arrays.copyOfRange(whole, offset, end))) {
        offset = end;
        if (end == whole.length) {
          removeFirst(first);
        }
      }
    }
  }

  private void removeFirst(Entry first) {
    offset = 0;
    unlink(null, first);
  }

  private void unlink(@Nullable Entry previous, Entry entry) {
    if (previous == null) {
      head = entry.next;
    } else {
      previous.next = entry.next;
    }
    if (entry.next == null) {
      tail = previous;
      lostAtEnd += entry.lostBefore;
    } else {
      entry.next.lostBefore += entry.lostBefore;
    }
    budget.give(ENTRY_BYTES);
    entry.parcel.release(budget);
    count(entry.parcel, -1);
  }

  private void count(Parcel parcel, int change) {
    messages += change;
    bytes += (long) change * parcel.bytes.length;
    budget.weigh(this, bytes + (long) messages * ENTRY_BYTES);
  }
}
