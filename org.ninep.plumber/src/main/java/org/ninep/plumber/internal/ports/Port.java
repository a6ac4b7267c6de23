package org.ninep.plumber.internal.ports;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.ninep.plumber.internal.limits.PlumberLimits;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.MemoryBudget;
import org.ninep.protocol.support.Printable;

/** A destination of messages. Guarded by the budget's monitor. */
public final class Port {
  private static final int MAX_NAME = 255;
  private static final Set<String> RESERVED =
      Set.of("", ".", "..", "send", "rules", ".explain", ".status");

  private final String name;
  private final int number;
  private final MemoryBudget budget;

  /**
   * The newest reader. They are linked, since a collection would keep its largest size for good.
   */
  private @Nullable Reader newest;

  /** The queue of held messages, which the next reader to come takes over as its own. */
  private @Nullable Reader held;

  private long delivered;
  private long lost;

  /**
   * A port at one moment.
   *
   * @param backlog the messages that wait, added up over the readers
   * @param backlogBytes their size
   * @param delivered the messages that some reader took, or that were held
   * @param lost the messages that readers lost, added up over the readers
   */
  public record Status(
      int readers, long backlog, long backlogBytes, int held, long delivered, long lost) {}

  Port(String name, int number, MemoryBudget budget) {
    this.name = name;
    this.number = number;
    this.budget = budget;
  }

  /** Refuses a name that cannot be a file of its own in the plumber's directory. */
  public static void checkName(String name) throws NinepException {
    if (RESERVED.contains(name)
        || name.chars().anyMatch(c -> c == '/' || Character.isISOControl(c))
        || name.getBytes(UTF_8).length > MAX_NAME) {
      throw new NinepException("illegal port name " + Printable.excerpt(name));
    }
  }

  public String name() {
    return name;
  }

  /** Returns how many ports were made before this one. */
  public int number() {
    return number;
  }

  /** Adds a reader, which gets the held messages and all later ones. */
  public Reader open() {
    synchronized (budget) {
      Reader reader = held != null ? held : new Reader(this, budget);
      held = null;
      reader.older = newest;
      if (newest != null) {
        newest.newer = reader;
      }
      newest = reader;
      return reader;
    }
  }

  /**
   * Gives a message to every reader, and returns false if there is none.
   *
   * @throws NinepException if there are readers, but none has room
   */
  public boolean deliver(Parcel parcel, PlumberLimits limits) throws NinepException {
    synchronized (budget) {
      if (newest == null) {
        return false;
      }
      boolean taken = false;
      boolean behind = true;
      for (Reader reader = newest; reader != null; reader = reader.older) {
        behind &= reader.bytes() + parcel.bytes.length > limits.backlog();
        taken |= reader.offer(parcel, limits.backlog());
      }
      if (!taken) {
        String what = "bytes in the backlog of each reader of port " + Printable.excerpt(name);
        throw behind ? NinepException.overLimit(what, limits.backlog()) : budget.exceeded();
      }
      delivered++;
      return true;
    }
  }

  /** Delivers a message and returns true, or if there is no reader holds it for the first. */
  public boolean deliverOrHold(Parcel parcel, PlumberLimits limits) throws NinepException {
    synchronized (budget) {
      if (deliver(parcel, limits)) {
        return true;
      }
      Reader queue = held != null ? held : new Reader(this, budget);
      if (queue.messages() >= limits.held()) {
        String what = "held messages of port " + Printable.excerpt(name);
        throw NinepException.overLimit(what, limits.held());
      }
      queue.add(parcel);
      held = queue;
      delivered++;
      return false;
    }
  }

  /** Stops holding a message. Returns false if a reader has come and taken it. */
  public boolean withdraw(Parcel parcel) {
    synchronized (budget) {
      if (held != null && held.withdraw(parcel)) {
        delivered--;
      }
      return held != null;
    }
  }

  public Status status() {
    synchronized (budget) {
      int readers = 0;
      long backlog = 0;
      long bytes = 0;
      for (Reader reader = newest; reader != null; reader = reader.older) {
        readers++;
        backlog += reader.messages();
        bytes += reader.bytes();
      }
      int holding = held == null ? 0 : held.messages();
      return new Status(readers, backlog, bytes, holding, delivered, lost);
    }
  }

  void remove(Reader reader) {
    if (reader.older != null) {
      reader.older.newer = reader.newer;
    }
    if (reader.newer != null) {
      reader.newer.older = reader.older;
    } else if (reader == newest) {
      newest = reader.older;
    }
    reader.older = null;
    reader.newer = null;
  }

  void countLost(int messages) {
    lost += messages;
  }
}
