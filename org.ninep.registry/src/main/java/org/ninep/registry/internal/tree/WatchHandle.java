package org.ninep.registry.internal.tree;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Locale;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.tree.Handle;
import org.ninep.protocol.tree.Read;
import org.ninep.registry.Change;
import org.ninep.registry.internal.catalog.Catalog;
import org.ninep.registry.internal.catalog.CatalogEntry;
import org.ninep.registry.internal.catalog.Entries;
import org.ninep.registry.internal.catalog.Filter;
import org.ninep.registry.internal.catalog.Snapshot;
import org.ninep.registry.internal.catalog.Step;

/**
 * A {@code .changes} to which {@code watch} was written: the services that pass a filter, the line
 * {@code VERSION sync}, and then their changes. It keeps no text, only its place. Guarded by
 * itself.
 */
final class WatchHandle implements Handle, Runnable {
  private static final byte[] NOTHING = {};

  private final Catalog catalog;

  /** Has the filter and, until they have been read, the services. */
  private Snapshot snapshot;

  private Place place = new Place(false, 0, 0);
  private @Nullable Read waiting;

  /**
   * Where the next read starts.
   *
   * @param synced whether the snapshot has been read
   * @param next the least id of the next entry or, once synced, the number of the next step
   * @param taken how much of its line a short read has taken
   */
  private record Place(boolean synced, long next, int taken) {}

  /** A line, which is empty if the filter hides it, the work of making it, and what follows. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Line(byte[] bytes, int work, Place after) {}

  WatchHandle(Catalog catalog, Filter filter) {
    this.catalog = catalog;
    snapshot = catalog.snapshot(filter);
  }

  @Override
  public synchronized void read(Read request) {
    waiting = request;
    run();
  }

  @Override
  public synchronized void run() {
    while (waiting != null && !(place.synced && catalog.await(place.next, this))) {
      Read request = waiting;
      try {
        waiting = answer(request) ? null : request;
      } catch (NinepException e) {
        waiting = null;
        request.fail(e);
      }
    }
  }

  @Override
  public synchronized CompletionStage<?> close(boolean clunked) {
    waiting = null;
    catalog.cancel(this);
    snapshot.close();
    return completedFuture(null);
  }

  /** Returns false if the filter hid all that there was, so that the read must wait. */
  private boolean answer(Read request) throws NinepException {
    Filter filter = snapshot.filter();
    Entries entries = snapshot.candidates();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    long end = catalog.nextStep();
    long work = 0;
    Place at = place;
    while (out.size() < request.count() && !(at.synced && at.next >= end)) {
      if (work > SnapshotReader.INLINE_CHARACTERS) {
        // An empty read would be the end of the file, so a long search pauses at an empty line.
        out.write('\n');
        break;
      }
      Line line = at.synced ? change(at.next, filter) : service(entries.from(at.next), filter);
      int count = Math.min(line.bytes.length - at.taken, request.count() - out.size());
      out.write(line.bytes, at.taken, count);
      boolean whole = at.taken + count == line.bytes.length;
      at = whole ? line.after : new Place(at.synced, at.next, at.taken + count);
      work += line.work;
    }
    boolean answers = out.size() > 0 || request.count() == 0;
    if (!answers || request.reply(ByteBuffer.wrap(out.toByteArray()))) {
      if (at.synced && !place.synced) {
        snapshot.close();
        snapshot = catalog.hold(filter);
      }
      place = at;
    }
    return answers;
  }

  private Line service(@Nullable CatalogEntry entry, Filter filter) {
    if (entry == null) {
      byte[] sync = (snapshot.version() + " sync\n").getBytes(UTF_8);
      return new Line(sync, 0, new Place(true, snapshot.step(), 0));
    }
    byte[] bytes =
        filter.matches(entry) ? entry.lineWithOwner(snapshot.version() + " add") : NOTHING;
    return new Line(bytes, entry.length(), new Place(false, entry.id() + 1, 0));
  }

  private Line change(long number, Filter filter) throws NinepException {
    Step step = catalog.step(number);
    if (step == null) {
      throw new NinepException("changes were missed: open .changes again", NinepException.EIO);
    }
    Place after = new Place(true, number + 1, 0);
    Change.Kind kind = step.kind(filter);
    if (kind == null) {
      return new Line(NOTHING, length(step.before()) + length(step.after()), after);
    }
    CatalogEntry entry = step.shown(kind);
    String head = step.version() + " " + kind.name().toLowerCase(Locale.ROOT);
    return new Line(entry.lineWithOwner(head), entry.length(), after);
  }

  private static int length(@Nullable CatalogEntry entry) {
    return entry == null ? 1 : entry.length();
  }
}
