package org.ninep.registry.internal.tree;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.tree.Read;
import org.ninep.registry.internal.catalog.CatalogEntry;
import org.ninep.registry.internal.catalog.Entries;
import org.ninep.registry.internal.catalog.Filter;
import org.ninep.registry.internal.catalog.Snapshot;

/**
 * A snapshot as the bytes of a file. They are never held whole: each read renders its own part,
 * going on from where the last one stopped. A read that must pass over many services moves to the
 * worker. Its handle's calls come one at a time; the worker shares only the volatile fields.
 */
final class SnapshotReader implements AutoCloseable {
  /** The characters that a read may look at on the caller's thread: under a millisecond's worth. */
  static final long INLINE_CHARACTERS = 30_000;

  private static final byte[] NOTHING = {};

  private final Executor worker;
  private final byte[] header;
  private final Function<CatalogEntry, byte[]> text;

  /** The latest read for the worker. An earlier one that is still here was flushed. */
  private final AtomicReference<@Nullable Runnable> slow = new AtomicReference<>();

  private @Nullable Cursor cursor;

  SnapshotReader(Executor worker, Function<CatalogEntry, byte[]> text) {
    this(worker, NOTHING, text);
  }

  SnapshotReader(Executor worker, byte[] header, Function<CatalogEntry, byte[]> text) {
    this.worker = worker;
    this.header = header;
    this.text = text;
  }

  boolean isUnset() {
    return cursor == null;
  }

  /** Takes over a snapshot, in place of the one before. */
  void show(Snapshot snapshot) {
    close();
    cursor = new Cursor(snapshot);
  }

  /** Answers a read with the bytes at an offset, now or later. */
  void read(Read request, long offset) throws NinepException {
    Cursor current = requireNonNull(cursor);
    if (current.answer(request, offset, INLINE_CHARACTERS)) {
      return;
    }
    request.keepOrder();
    Runnable task =
        () -> {
          try {
            current.answer(request, offset, Long.MAX_VALUE);
          } catch (NinepException | RuntimeException e) {
            request.fail(e);
          }
        };
    if (slow.getAndSet(task) == null) {
      worker.execute(() -> requireNonNull(slow.getAndSet(null)).run());
    }
  }

  @Override
  public void close() {
    if (cursor != null) {
      cursor.snapshot.close();
    }
  }

  /** Says that the first entry from {@code id} on, if there is one, starts at {@code offset}. */
  private record Place(long id, long offset) {}

  private final class Cursor {
    private final Snapshot snapshot;
    private volatile Place place = new Place(0, header.length);
    private volatile long length = Long.MAX_VALUE;

    Cursor(Snapshot snapshot) {
      this.snapshot = snapshot;
    }

    /** Returns false, having done nothing, if the answer takes more than {@code allowance}. */
    boolean answer(Read request, long offset, long allowance) throws NinepException {
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      if (offset < length && !render(out, offset, request.count(), allowance)) {
        return false;
      }
      request.reply(ByteBuffer.wrap(out.toByteArray()));
      return true;
    }

    private boolean render(ByteArrayOutputStream out, long offset, int count, long allowance)
        throws NinepException {
      Entries entries = snapshot.candidates();
      Filter filter = snapshot.filter();
      Place from = place;
      long id = offset < from.offset ? 0 : from.id;
      long start = offset < from.offset ? header.length : from.offset;
      copy(header, offset, out, count);
      long budget = allowance;
      while (out.size() < count) {
        CatalogEntry entry = entries.from(id);
        if (entry == null) {
          length = start;
          break;
        }
        budget -= entry.length();
        if (budget < 0) {
          return false;
        }
        byte[] bytes = filter.matches(entry) ? text.apply(entry) : NOTHING;
        if (!copy(bytes, offset + out.size() - start, out, count)) {
          break;
        }
        start += bytes.length;
        id = entry.id() + 1;
      }
      place = new Place(id, start);
      return true;
    }
  }

  /** Copies bytes from an index until the answer is full, and returns whether none are left. */
  private static boolean copy(byte[] bytes, long from, ByteArrayOutputStream out, int count) {
    if (from >= bytes.length) {
      return true;
    }
    int length = Math.min(bytes.length - (int) from, count - out.size());
    out.write(bytes, (int) from, length);
    return from + length == bytes.length;
  }
}
