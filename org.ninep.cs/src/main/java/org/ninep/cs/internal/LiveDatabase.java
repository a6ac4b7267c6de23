package org.ninep.cs.internal;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import org.jspecify.annotations.Nullable;
import org.ninep.cs.internal.ndb.DatabaseFiles;
import org.ninep.protocol.support.FileWatch;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.support.Threads;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A database that follows its files. Readings take turns on one thread, where they may wait for any
 * time; {@link #current} gives the old database until the new one is whole. The rest is guarded by
 * {@code this}, which is not held during a reading.
 */
final class LiveDatabase implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(LiveDatabase.class);

  private final FileWatch watch = new FileWatch("cs-watch", this::changed);
  private final ExecutorService reader = Threads.serial("cs-reader");
  private volatile DatabaseFiles current;
  private @Nullable Path first;
  private long limit;

  /** The reading that has yet to begin, which serves all who ask meanwhile. */
  private @Nullable Reading next;

  private @Nullable Thread reading;

  /** How the first file looked when the reading that is under way began. */
  private FileWatch.@Nullable Stamp firstSeen;

  private static final class Reading {
    final CompletableFuture<Void> done = new CompletableFuture<>();
    boolean byOperator;
  }

  /** Reads a database: the built-in one if {@code first} is null. */
  LiveDatabase(@Nullable Path first, long limit) throws InterruptedIOException {
    this.first = first;
    this.limit = limit;
    current = new DatabaseFiles(first, limit, null, true);
    announce();
  }

  DatabaseFiles current() {
    return current;
  }

  /** Changes to another first file or limit, giving up a reading that is under way. */
  synchronized CompletableFuture<Void> use(@Nullable Path file, long bytes) {
    if (Objects.equals(file, first) && bytes == limit) {
      return completedFuture(null);
    }
    first = file;
    limit = bytes;
    if (reading != null) {
      reading.interrupt();
    }
    return schedule(true);
  }

  /**
   * Reads the files again, but for pipes that have been read, which might never be written again.
   */
  CompletableFuture<Void> refresh() {
    return schedule(false);
  }

  /** The watch calls when no file has changed only if the operator has asked. */
  private void changed() {
    boolean asked =
        current.stamps().entrySet().stream()
            .allMatch(file -> file.getValue().equals(FileWatch.Stamp.of(file.getKey())));
    Path file;
    synchronized (this) {
      file = first;
    }
    FileWatch.Stamp now = file == null ? null : FileWatch.Stamp.of(file);
    synchronized (this) {
      // The reading may be waiting for a pipe that the first file no longer lists.
      if (reading != null && firstSeen != null && !firstSeen.equals(now)) {
        reading.interrupt();
      }
      var unused = schedule(asked);
    }
  }

  private synchronized CompletableFuture<Void> schedule(boolean byOperator) {
    if (reader.isShutdown()) {
      return failedFuture(Background.stopped());
    } else if (next == null) {
      next = new Reading();
      reader.execute(this::read);
    }
    next.byOperator |= byOperator;
    return next.done;
  }

  private void read() {
    Reading job;
    Path file;
    long bytes;
    synchronized (this) {
      job = requireNonNull(next);
      next = null;
      reading = Thread.currentThread();
      file = first;
      bytes = limit;
      firstSeen = null;
    }
    try {
      FileWatch.Stamp seen = file == null ? null : FileWatch.Stamp.of(file);
      synchronized (this) {
        firstSeen = seen;
      }
      DatabaseFiles earlier = current;
      current = new DatabaseFiles(file, bytes, earlier, job.byOperator);
      // Any client may refresh, and must not be able to fill the log that way.
      if (job.byOperator || !current.stamps().equals(earlier.stamps())) {
        announce();
      }
      job.done.complete(null);
    } catch (InterruptedIOException outdated) {
      var unused = schedule(job.byOperator).whenComplete((done, failure) -> finish(job, failure));
    } catch (RuntimeException e) {
      job.done.completeExceptionally(e);
    } finally {
      synchronized (this) {
        reading = null;
      }
    }
  }

  private static void finish(Reading job, @Nullable Throwable failure) {
    if (failure == null) {
      job.done.complete(null);
    } else {
      job.done.completeExceptionally(failure);
    }
  }

  private void announce() {
    current.warnings().forEach(warning -> LOG.warn("{}", Printable.escape(warning)));
    watch.watch(current.stamps());
  }

  @Override
  public synchronized void close() {
    watch.close();
    reader.shutdownNow();
    if (next != null) {
      next.done.completeExceptionally(Background.stopped());
    }
  }
}
