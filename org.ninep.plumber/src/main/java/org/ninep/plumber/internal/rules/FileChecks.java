package org.ninep.plumber.internal.rules;

import java.util.List;
import org.ninep.plumber.internal.message.Text;

/** Asks the file system about a name, afresh each time. It may block. */
@FunctionalInterface
public interface FileChecks {
  /** Returns whether a path names a directory or, if not {@code directory}, any other file. */
  boolean exists(Text path, boolean directory);

  /** Returns whether a file that exists is a plain one, and no compiled program or library. */
  default boolean isSource(Text path) {
    return true;
  }

  /** Returns up to {@code limit} of the names in a directory, sorted; none if it cannot be read. */
  default List<String> names(Text directory, int limit) {
    return List.of();
  }

  /** Returns the directory that {@code ~} stands for. */
  default Text home() {
    return Text.of("/");
  }
}
