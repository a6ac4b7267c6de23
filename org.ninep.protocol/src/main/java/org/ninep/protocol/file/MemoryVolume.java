package org.ninep.protocol.file;

import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.tree.User;
import org.slf4j.LoggerFactory;

/**
 * What the files under one top directory share: their room, their observer, and the monitor that
 * guards them all. They are users' data, so a write that does not fit is refused; nothing is shed.
 */
final class MemoryVolume {
  static final long DEFAULT_LIMIT = 16 << 20;

  private final long limit;
  private long used;
  private volatile FileObserver observer = (change, path, user) -> {};

  MemoryVolume(long limit) {
    this.limit = limit;
  }

  long free() {
    return limit - used;
  }

  void take(long bytes) throws NinepException {
    if (bytes > free()) {
      throw NinepException.overLimit("bytes of files in memory", limit);
    }
    used += bytes;
  }

  void give(long bytes) {
    used -= bytes;
  }

  void observe(FileObserver given) {
    observer = given;
  }

  /** The change has been made, so the client is not told that it failed. */
  void tell(FileObserver.Change change, String path, User user) {
    try {
      observer.changed(change, path, user);
    } catch (RuntimeException e) {
      LoggerFactory.getLogger(MemoryVolume.class)
          .warn("the observer of {} failed", Printable.excerpt(path), e);
    }
  }
}
