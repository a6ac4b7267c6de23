package org.ninep.listener.internal.file;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.FileWatch;
import org.ninep.protocol.support.FileWatch.Stamp;
import org.ninep.protocol.support.Printable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A value that was read from some files, and is read again when they change. While they are bad,
 * slow or half written, the last good value serves. Any thread may use it: state is guarded by
 * this, which is never held while a file is read.
 */
public final class Followed<T> implements Supplier<T>, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Followed.class);

  /** Makes the value from the files. It may block. */
  public interface Reader<T> {
    T read() throws NinepException;
  }

  private final String name;
  private final List<Path> files;
  private final Reader<T> reader;
  private final FileWatch watch;
  private volatile Runnable changed = () -> {};
  private T value;
  private Map<Path, Stamp> stamps;
  private long readsBegun;
  private long readInForce;

  private Followed(String name, List<Path> files, Reader<T> reader) throws NinepException {
    this.name = name;
    this.files = files;
    this.reader = reader;
    this.stamps = look();
    this.value = reader.read();
    this.watch = new FileWatch(name, this::reread);
  }

  /** Reads the files once. {@code name} is plural, as in "the old users stay". */
  public static <T> Followed<T> read(String name, List<Path> files, Reader<T> reader)
      throws NinepException {
    return new Followed<>(name, files, reader);
  }

  /** Starts to follow the files, and calls back after each new value. */
  public synchronized void follow(Runnable changed) {
    this.changed = changed;
    watch.watch(stamps);
  }

  /** Returns the value at once. */
  @Override
  public synchronized T get() {
    return value;
  }

  /** Returns the value, having read the files if they have changed and none of them is a pipe. */
  public T refresh() {
    Map<Path, Stamp> now = look();
    boolean stale;
    synchronized (this) {
      stale = !now.equals(stamps);
    }
    if (stale && files.stream().allMatch(f -> Files.isRegularFile(f) || Files.notExists(f))) {
      reread();
    }
    return get();
  }

  /** Reads the files again, and logs a failure. */
  public void reread() {
    Map<Path, Stamp> seen = look();
    long turn;
    synchronized (this) {
      turn = ++readsBegun;
    }
    try {
      settle(turn, seen, reader.read());
      changed.run();
    } catch (NinepException e) {
      settle(turn, seen, null);
      if (!Thread.currentThread().isInterrupted()) {
        LOG.error("{}; the old {} stay", Printable.escape(e.getMessage()), name);
      }
    }
  }

  @Override
  public void close() {
    watch.close();
  }

  /** A slow read must not undo one that began after it. */
  private synchronized void settle(long turn, Map<Path, Stamp> seen, @Nullable T read) {
    if (turn > readInForce) {
      readInForce = turn;
      stamps = seen;
      value = read == null ? value : read;
    }
  }

  private Map<Path, Stamp> look() {
    Map<Path, Stamp> now = new HashMap<>();
    files.forEach(file -> now.put(file, Stamp.of(file)));
    return now;
  }
}
