package org.ninep.protocol.file;

import org.ninep.protocol.tree.User;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Hears of the changes to a {@link MemoryFile}, or to anything under a {@link MemoryDirectory}. It
 * is called after each change, on the thread that made it, with no lock held.
 */
@ConsumerType
@FunctionalInterface
public interface FileObserver {
  /** What happened. A file that is renamed is removed, and created under its new name. */
  enum Change {
    /** A file or directory was made. */
    CREATED,

    /** A file was truncated, set from Java, or closed by a client that had written to it. */
    WRITTEN,

    /** A file or directory was removed. */
    REMOVED
  }

  /**
   * Takes one change.
   *
   * @param path the names below the top directory, joined by {@code /}; or a lone file's name
   * @param user who made it; the server's own user for a call from Java
   */
  void changed(Change change, String path, User user);
}
