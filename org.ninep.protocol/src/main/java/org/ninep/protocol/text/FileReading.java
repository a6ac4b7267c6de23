package org.ninep.protocol.text;

import java.io.FilterInputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Failures;
import org.ninep.protocol.support.FileWatch.Stamp;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.support.Threads;
import org.slf4j.LoggerFactory;

/**
 * One reading of a file, on a thread of its own. Nothing can interrupt the opening of a pipe that
 * has no writer, so the caller has to be able to leave that thread behind.
 */
final class FileReading implements Callable<byte[]> {
  private static final long POLL_MILLIS = 250;
  private static final int POLLS_BEFORE_LOGGING = 8;
  private static final int S_IFMT = 0xf000;
  private static final int S_IFIFO = 0x1000;

  private final Path file;
  private final FileLimit limit;

  /** The identity of the file, once it is known to be a pipe or a device. */
  private volatile @Nullable Object special;

  private FileReading(Path file, FileLimit limit) {
    this.file = file;
    this.limit = limit;
  }

  static byte[] await(Path file, FileLimit limit) throws NinepException {
    byte[] content;
    do {
      content = new FileReading(file, limit).awaitUnlessReplaced();
    } while (content == null);
    return content;
  }

  private byte @Nullable [] awaitUnlessReplaced() throws NinepException {
    FutureTask<byte[]> task = new FutureTask<>(this);
    Threads.named("file").newThread(task).start();
    try {
      for (long polls = 1; ; polls++) {
        try {
          return task.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
        } catch (TimeoutException e) {
          if (special != null && !Objects.equals(special, Stamp.of(file).key())) {
            return null;
          } else if (polls == POLLS_BEFORE_LOGGING) {
            logWait();
          }
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new NinepException(file + ": the wait for it was interrupted", NinepException.EIO);
    } catch (ExecutionException e) {
      throw e.getCause() instanceof IOException failure && !(failure instanceof NinepException)
          ? Failures.about(file, failure)
          : NinepException.from(e);
    } finally {
      task.cancel(true);
    }
  }

  private void logWait() {
    LoggerFactory.getLogger(FileReading.class)
        .warn(
            "waiting for {}, which is {}",
            Printable.escape(file.toString()),
            special == null ? "slow to read" : "a pipe or a device that has not ended yet");
  }

  @Override
  public byte[] call() throws IOException {
    BasicFileAttributes seen = Files.readAttributes(file, BasicFileAttributes.class);
    special = seen.isOther() ? seen.fileKey() : null;
    if (seen.isRegularFile()) {
      limit.check(file.toString(), seen.size());
    }
    try (FileChannel channel = FileChannel.open(file)) {
      byte[] content = limit.read(file.toString(), new Unseekable(channel));
      if (content.length == 0 && seen.isOther() && isPipe()) {
        throw new NinepException(file + ": the pipe ended with nothing in it", NinepException.EIO);
      }
      return content;
    }
  }

  private boolean isPipe() throws IOException {
    return file.getFileSystem().supportedFileAttributeViews().contains("unix")
        && Files.getAttribute(file, "unix:mode") instanceof Integer mode
        && (mode & S_IFMT) == S_IFIFO;
  }

  /** Later Javas ask a channel for its position before they read it all, and a pipe has none. */
  private static final class Unseekable extends FilterInputStream {
    Unseekable(FileChannel channel) {
      super(Channels.newInputStream(channel));
    }
  }
}
