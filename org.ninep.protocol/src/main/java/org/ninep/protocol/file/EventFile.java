package org.ninep.protocol.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.Stat;
import org.ninep.protocol.tree.Handle;
import org.ninep.protocol.tree.Node;
import org.ninep.protocol.tree.Read;
import org.ninep.protocol.tree.Stats;
import org.ninep.protocol.tree.User;

/**
 * A file whose reads wait for the next event.
 *
 * <pre>{@code
 * EventFile events = new EventFile("events");
 * events.publish("door opened\n");
 * }</pre>
 *
 * <p>Each reader gets, in order, every event that is published while it has the file open. A read
 * never spans two events, a short read continues one, and a flushed read consumes nothing. Offsets
 * are ignored.
 *
 * <p>A slow reader holds up nobody. Once it is more than the backlog behind it loses the oldest
 * events, and one read fails, at the gap, to say how many. The readers share one copy of each
 * event, so the backlog also bounds the memory of them all. All state is guarded by {@code events}.
 */
public final class EventFile implements Node {
  private static final long BACKLOG = 1 << 20;

  /** About what the JVM adds to an event's bytes. */
  private static final int OVERHEAD = 96;

  private final Stat stat;
  private final long backlog;
  private final boolean latestOnly;

  /** By number, from {@code first} up to {@code next}: those that some reader has yet to finish. */
  private final Map<Long, Event> events = new HashMap<>();

  private final Set<Reader> waiting = new LinkedHashSet<>();
  private long first;
  private long next;
  private long bytes;
  private int readers;

  /** Makes a file that anyone may read, with a backlog of 1 MiB. */
  public EventFile(String name) {
    this(Stats.file(name, 0444), BACKLOG);
  }

  /** Makes a file that keeps up to {@code backlog} bytes of events, and always the newest. */
  public EventFile(Stat stat, long backlog) {
    this(stat, backlog, false);
  }

  private EventFile(Stat stat, long backlog, boolean latestOnly) {
    this.stat = stat;
    this.backlog = backlog;
    this.latestOnly = latestOnly;
  }

  /**
   * Returns a file for a short value, such as a version, that makes the ones before it worthless. A
   * reader that has fallen behind gets the newest, and no error.
   */
  public static EventFile ofLatest(Stat stat) {
    return new EventFile(stat, 0, true);
  }

  /** Sends a text to the readers, as it is: a line should have its newline. This never blocks. */
  public void publish(String event) {
    add(event.getBytes(UTF_8));
  }

  /** Sends a copy of some bytes to the readers. No bytes are no event. This never blocks. */
  public void publish(byte[] event) {
    add(event.clone());
  }

  /** Returns how many times the file is open. */
  public int readers() {
    synchronized (events) {
      return readers;
    }
  }

  @Override
  public Stat stat() {
    return stat;
  }

  @Override
  public Handle open(User user, OpenMode mode) {
    synchronized (events) {
      readers++;
      return new Reader(next);
    }
  }

  private void add(byte[] data) {
    synchronized (events) {
      if (readers == 0 || data.length == 0) {
        return;
      }
      events.put(next++, new Event(data, readers));
      bytes += OVERHEAD + data.length;
      waiting.forEach(Reader::answer);
      waiting.clear();
      trim();
    }
  }

  private void trim() {
    while (first < next && (event(first).unread == 0 || (bytes > backlog && next - first > 1))) {
      bytes -= OVERHEAD + event(first).data.length;
      events.remove(first++);
    }
  }

  private Event event(long number) {
    return requireNonNull(events.get(number));
  }

  private static final class Event {
    final byte[] data;

    /** How many readers have yet to finish it. */
    int unread;

    Event(byte[] data, int unread) {
      this.data = data;
      this.unread = unread;
    }
  }

  private final class Reader implements Handle {
    private long number;
    private int taken;
    private @Nullable Read pending;

    /** A value that is half read is finished, even though a newer one has replaced it. */
    private @Nullable Event begun;

    Reader(long number) {
      this.number = number;
    }

    @Override
    public void read(Read request) {
      synchronized (events) {
        pending = request;
        if (number == next) {
          waiting.add(this);
        } else {
          answer();
          trim();
        }
      }
    }

    @Override
    public CompletionStage<?> close(boolean clunked) {
      synchronized (events) {
        readers--;
        waiting.remove(this);
        for (long unread = Math.max(number, first); unread < next; unread++) {
          event(unread).unread--;
        }
        trim();
      }
      return completedFuture(null);
    }

    private void answer() {
      Read request = requireNonNull(pending);
      pending = null;
      if (number < first && begun == null) {
        if (!latestOnly) {
          reportGap(request);
          return;
        }
        number = first;
      }
      Event event = begun == null ? event(number) : begun;
      int count = Math.min(request.count(), event.data.length - taken);
      if (request.reply(part(event.data, count))) {
        taken += count;
        if (taken == event.data.length) {
          event.unread--;
          number++;
          taken = 0;
        }
        begun = latestOnly && taken > 0 ? event : null;
      }
    }

    /** A part is copied, or a small reply that is never taken would keep a large event alive. */
    private ByteBuffer part(byte[] data, int count) {
      return count == data.length
          ? ByteBuffer.wrap(data)
          : ByteBuffer.allocate(count).put(data, taken, count).flip();
    }

    private void reportGap(Read request) {
      long lost = first - number;
      String text =
          "lost %d %s: this reader was over the limit of %d bytes behind"
              .formatted(lost, lost == 1 ? "event" : "events", backlog);
      if (request.fail(new NinepException(text, NinepException.ENOSPC))) {
        number = first;
        taken = 0;
      }
    }
  }
}
