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
import org.slf4j.LoggerFactory;

/**
 * Calls back when one of some files is changed, replaced, made or removed.
 *
 * <p>It polls, which works the same for editors that save by renaming, for symbolic links and on
 * network file systems. A change is reported once the files have looked the same twice running, so
 * that one that is half saved is not read. The callback runs on the watch's own thread, so a slow
 * file holds up no other watch. It also runs after {@link #readAllAgain}, though nothing has
 * changed.
 */
public final class FileWatch implements AutoCloseable {
  private static final long PERIOD_MILLIS = 300;

  /** Each bundle has its own copy of this class, and all that they share is Java's properties. */
  private static final String ROUND_PROPERTY = "ninep.files.round";

  private final ScheduledExecutorService timer;
  private final Runnable changed;

  // Guarded by this.
  private Map<Path, Stamp> known = Map.of();
  private Map<Path, Stamp> previous = Map.of();
  private @Nullable Future<?> polling;
  private long round = currentRound();

  /** Makes a watch of no files yet. */
  public FileWatch(String name, Runnable changed) {
    this.timer = Threads.timer(name);
    this.changed = changed;
  }

  /** Makes a watch that never looks at a file, and calls back only for {@link #readAllAgain}. */
  public static FileWatch onRequest(String name, Runnable asked) {
    FileWatch watch = new FileWatch(name, asked);
    watch.startPolling();
    return watch;
  }

  /** Makes every watch in this process call back, as SIGHUP asks. */
  public static void readAllAgain() {
    System.setProperty(ROUND_PROPERTY, Long.toString(currentRound() + 1));
  }

  private static long currentRound() {
    return Long.getLong(ROUND_PROPERTY, 0);
  }

  /** How a file looked. Take it before reading the file, so that no later change is missed. */
  public record Stamp(
      @Nullable Object key, @Nullable FileTime modified, long size, boolean readable) {
    /** Looks at a file, which need not exist. */
    public static Stamp of(Path file) {
      try {
        BasicFileAttributes seen = Files.readAttributes(file, BasicFileAttributes.class);
        // A pipe's time changes as it is written, which is no reason to wait for it once more.
        return seen.isOther()
            ? new Stamp(seen.fileKey(), null, 0, Files.isReadable(file))
            : new Stamp(
                seen.fileKey(), seen.lastModifiedTime(), seen.size(), Files.isReadable(file));
      } catch (IOException e) {
        return new Stamp(null, null, -1, false);
      }
    }
  }

  /** Watches these files, in place of any others, for a difference from these stamps. */
  public synchronized void watch(Map<Path, Stamp> files) {
    known = Map.copyOf(files);
    previous = known;
    if (!files.isEmpty()) {
      startPolling();
    }
  }

  private synchronized void startPolling() {
    if (polling == null && !timer.isShutdown()) {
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
      long asked = currentRound();
      if (asked == round && (!settled || now.equals(known))) {
        return;
      }
      round = asked;
      known = now;
    }
    try {
      changed.run();
    } catch (RuntimeException e) {
      // Not in a field, since the launcher has no other reason to load SLF4J at each start.
      LoggerFactory.getLogger(FileWatch.class)
          .error("reading {} again failed", watched.keySet(), e);
    }
  }

  @Override
  public synchronized void close() {
    timer.shutdownNow();
  }
}
