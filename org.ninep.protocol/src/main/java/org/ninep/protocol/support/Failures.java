package org.ninep.protocol.support;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.ninep.protocol.NinepException;

/** Words for failures of the host's file system, whose exceptions often give only a path. */
public final class Failures {
  private Failures() {}

  /** Returns {@code file: cause}. */
  public static NinepException about(Path file, IOException failure) {
    if (failure instanceof NoSuchFileException) {
      return new NinepException(file + ": no such file", NinepException.ENOENT);
    } else if (failure instanceof AccessDeniedException) {
      return new NinepException(file + ": permission denied", NinepException.EACCES);
    } else if (failure instanceof FileAlreadyExistsException) {
      return new NinepException(file + ": already exists, and is not what is needed");
    }
    String cause = failure instanceof FileSystemException e ? e.getReason() : null;
    if (cause == null) {
      cause = NinepException.from(failure).getMessage();
    }
    return new NinepException(
        cause.startsWith(file + ": ") ? cause : file + ": " + cause, NinepException.EIO);
  }
}
