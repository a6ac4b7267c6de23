package org.ninep.gogo.internal.process;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.support.Threads;

/**
 * Runs a shell command again and again, on a thread of its own, and says when its verdict turns.
 */
public final class HealthCheck implements AutoCloseable {
  /** A program that is starting is checked this often, so that it is listed soon after it is up. */
  private static final Duration WHILE_STARTING = Duration.ofSeconds(1);

  /** A check may always take this long, and a program this long to start without a report. */
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  /** Hears of the first success, and of each change after that. */
  public interface Listener {
    /** The check passes, which may follow a call of {@link #failed}. */
    void passed(boolean afterReport);

    /** The check has begun to fail, in a way that is given in a few words. */
    void failed(String how);
  }

  private final String command;
  private final Duration every;
  private final Path directory;
  private final Listener listener;
  private final Thread thread;

  /** Makes the first check at once. One that takes longer than the interval and 5 s has failed. */
  public HealthCheck(String command, Duration every, Path directory, Listener listener) {
    this.command = command;
    this.every = every;
    this.directory = directory;
    this.listener = listener;
    this.thread = Threads.start("check", this::repeat);
  }

  private void repeat() {
    long start = System.nanoTime();
    boolean starting = true;
    boolean passing = false;
    boolean reported = false;
    try {
      while (true) {
        String failure = once();
        if (failure == null && !passing) {
          listener.passed(reported);
          starting = false;
          reported = false;
        } else if (failure != null
            && !reported
            && (!starting || System.nanoTime() - start > PATIENCE.toNanos())) {
          listener.failed(failure);
          reported = true;
        }
        passing = failure == null;
        Thread.sleep(Math.min(every.toMillis(), (starting ? WHILE_STARTING : every).toMillis()));
      }
    } catch (InterruptedException closed) {
      Thread.currentThread().interrupt();
    }
  }

  /** Returns how the check failed, or null if it passed. */
  private @Nullable String once() throws InterruptedException {
    Process process;
    try {
      process =
          ChildProcess.builder(List.of("sh", "-c", command), directory)
              .redirectInput(new File("/dev/null"))
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start();
    } catch (IOException e) {
      return "could not be started";
    }
    try {
      long limit = Math.max(every.toMillis(), PATIENCE.toMillis());
      if (!process.waitFor(limit, TimeUnit.MILLISECONDS)) {
        return "took over " + limit / 1000 + " s";
      }
      return switch (process.exitValue()) {
        case 0 -> null;
        case 127 -> "names a command that was not found";
        default -> "failed with the status " + process.exitValue();
      };
    } finally {
      if (process.isAlive()) {
        List<ProcessHandle> descendants = process.descendants().toList();
        process.destroyForcibly();
        descendants.forEach(ProcessHandle::destroyForcibly);
      }
    }
  }

  /** Stops checking, and ends a check that is under way. */
  @Override
  public void close() {
    thread.interrupt();
    try {
      thread.join(PATIENCE.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
