package org.ninep.plumber.internal.rules;

import org.ninep.plumber.internal.message.Text;

/** Asks the file system about a name, afresh each time. It may block. */
@FunctionalInterface
public interface FileChecks {
  /** Returns whether a path names a directory or, if not {@code directory}, any other file. */
  boolean exists(Text path, boolean directory);
}
