package org.ninep.protocol.support;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Calls back when one of some files is changed, replaced, made or removed.
 *
 * <p>It polls, which works the same for editors that save by renaming, for symbolic links and on
 * network file systems. A change is reported once the files have looked the same twice running, so
 * that one that is half saved is not read. The callback runs on the watch's own thread.
 */
public final class FileWatch implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(FileWatch.class);
  private static final long PERIOD_MILLIS = 300;

  private final ScheduledExecutorService timer;
  private final Runnable changed;

  // Guarded by this.
  private Map<Path, Stamp> known = Map.of();
  private Map<Path, Stamp> previous = Map.of();
  private @Nullable Future<?> polling;

  /** Makes a watch of no files yet. */
  public FileWatch(String name, Runnable changed) {
    this.timer = Threads.timer(name);
    this.changed = changed;
  }

  /** How a file looked. Take it before reading the file, so that no later change is missed. */
  public record Stamp(@Nullable Object key, @Nullable FileTime modified, long size) {
    /** Looks at a file, which need not exist. */
    public static Stamp of(Path file) {
      try {
        BasicFileAttributes seen = Files.readAttributes(file, BasicFileAttributes.class);
        return new Stamp(seen.fileKey(), seen.lastModifiedTime(), seen.size());
      } catch (IOException e) {
        return new Stamp(null, null, -1);
      }
    }
  }

  /** Watches these files, in place of any others, for a difference from these stamps. */
  public synchronized void watch(Map<Path, Stamp> files) {
    known = Map.copyOf(files);
    previous = known;
    if (polling == null && !files.isEmpty() && !timer.isShutdown()) {
      polling =
          timer.scheduleWithFixedDelay(
              this::poll, PERIOD_MILLIS, PERIOD_MILLIS, TimeUnit.MILLISECONDS);
    }
  }

  void poll() {
    Map<Path, Stamp> watched;
    synchronized (this) {
      watched = known;
    }
    Map<Path, Stamp> now = new HashMap<>();
    watched.keySet().forEach(file -> now.put(file, Stamp.of(file)));
    synchronized (this) {
      if (!watched.equals(known)) {
        return;
      }
      boolean settled = now.equals(previous);
      previous = now;
      if (!settled || now.equals(known)) {
        return;
      }
      known = now;
    }
    try {
      changed.run();
    } catch (RuntimeException e) {
      LOG.error("reading {} again failed", watched.keySet(), e);
    }
  }

  @Override
  public synchronized void close() {
    timer.shutdownNow();
  }
}
