package org.ninep.cs.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.LongSupplier;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.tree.Read;

/**
 * What open files have yet to read, within one budget. When that is full the largest is dropped, so
 * a client that hoards answers loses its own. All state is guarded by this object.
 */
final class Unread {
  /** About what the JVM adds to the characters of a string in a list. */
  private static final int OVERHEAD = 48;

  private final LongSupplier limit;
  private final NavigableSet<Answers> held =
      new TreeSet<>(
          Comparator.comparingLong((Answers answers) -> -answers.cost)
              .thenComparingLong(answers -> answers.serial));
  private long bytes;
  private long serials;

  Unread(LongSupplier limit) {
    this.limit = limit;
  }

  /**
   * Keeps some answers until they are read or released, or refuses them if they are the largest.
   */
  Answers hold(List<String> lines) throws NinepException {
    Answers answers = hold(lines, false);
    answers.check();
    return answers;
  }

  /** Keeps the text of a refusal, which every read repeats. */
  Answers holdRefusal(String text) {
    return hold(List.of(text), true);
  }

  private Answers hold(List<String> lines, boolean refusal) {
    long cost = 0;
    for (String line : lines) {
      cost += OVERHEAD + 2L * line.length();
    }
    synchronized (this) {
      Answers answers = new Answers(lines, refusal, cost, serials++);
      held.add(answers);
      bytes += cost;
      while (bytes > limit.getAsLong()) {
        Answers largest = held.first();
        largest.release();
        largest.dropped = true;
      }
      return answers;
    }
  }

  synchronized long bytes() {
    return bytes;
  }

  /** The answers to one query. */
  final class Answers {
    private final boolean refusal;
    private final long cost;
    private final long serial;
    private List<String> lines;
    private int next;
    private ByteBuffer rest = ByteBuffer.allocate(0);
    private boolean dropped;

    private Answers(List<String> lines, boolean refusal, long cost, long serial) {
      this.refusal = refusal;
      this.lines = lines;
      this.cost = cost;
      this.serial = serial;
    }

    /** Gives the next answer, or as much of it as fits. */
    void read(Read request) throws NinepException {
      synchronized (Unread.this) {
        check();
        if (refusal) {
          throw new NinepException(lines.get(0));
        }
        if (!rest.hasRemaining() && next < lines.size()) {
          rest = ByteBuffer.wrap(lines.get(next++).getBytes(UTF_8));
        }
        int count = Math.min(request.count(), rest.remaining());
        // A copy, or a small reply that is never taken would keep all of the answers alive.
        ByteBuffer part = ByteBuffer.allocate(count).put(rest.slice(rest.position(), count));
        if (request.reply(part.flip())) {
          rest.position(rest.position() + count);
        }
        if (!rest.hasRemaining() && next >= lines.size()) {
          release();
        }
      }
    }

    void release() {
      synchronized (Unread.this) {
        if (held.remove(this)) {
          bytes -= cost;
          lines = List.of();
          rest = ByteBuffer.allocate(0);
        }
      }
    }

    private void check() throws NinepException {
      synchronized (Unread.this) {
        if (dropped) {
          throw NinepException.overLimit("bytes of unread answers", limit.getAsLong());
        }
      }
    }
  }
}
