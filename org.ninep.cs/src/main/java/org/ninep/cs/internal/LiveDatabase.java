package org.ninep.cs.internal;

import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.ninep.cs.internal.ndb.DatabaseFiles;
import org.ninep.protocol.support.FileWatch;
import org.ninep.protocol.support.Printable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A database that follows its files. Readings take turns under {@code this}; {@link #current} takes
 * no lock, and gives the old database until the new one is whole.
 */
final class LiveDatabase implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(LiveDatabase.class);

  private final FileWatch watch = new FileWatch("cs-watch", this::reload);
  private final AtomicLong readings = new AtomicLong();
  private @Nullable Path first;
  private volatile DatabaseFiles current;

  /** Reads a database: the built-in one if {@code first} is null. */
  LiveDatabase(@Nullable Path first) {
    synchronized (this) {
      this.first = first;
      current = new DatabaseFiles(first, null);
      announce();
    }
  }

  DatabaseFiles current() {
    return current;
  }

  /** Changes to another first file, unless it is the same. */
  synchronized void use(@Nullable Path file) {
    if (!Objects.equals(file, first)) {
      first = file;
      reload();
    }
  }

  /** Returns how many times it has begun to read the files again. */
  long readings() {
    return readings.get();
  }

  /** Reads the files, unless that has been done since {@link #readings} returned {@code seen}. */
  synchronized void refresh(long seen) {
    if (readings.get() == seen) {
      reload();
    }
  }

  private synchronized void reload() {
    readings.incrementAndGet();
    DatabaseFiles earlier = current;
    current = new DatabaseFiles(first, earlier);
    // Any client may refresh, and must not be able to fill the log that way.
    if (!current.stamps().equals(earlier.stamps())) {
      announce();
    }
  }

  private void announce() {
    current.warnings().forEach(warning -> LOG.warn("{}", Printable.escape(warning)));
    watch.watch(current.stamps());
  }

  @Override
  public void close() {
    watch.close();
  }
}
