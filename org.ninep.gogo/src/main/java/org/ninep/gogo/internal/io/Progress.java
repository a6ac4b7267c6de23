package org.ninep.gogo.internal.io;

import java.util.Locale;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.ninep.protocol.support.Threads;

/**
 * A line on standard error that shows how far a long transfer has got. Only a terminal gets it, and
 * only after a second. Guarded by {@code this}.
 */
public final class Progress implements AutoCloseable {
  private static final long QUIET_MILLIS = 1000;
  private static final long REDRAW_MILLIS = 250;

  private final Invocation call;
  private final long total;
  private final long start = System.nanoTime();
  private final ScheduledExecutorService timer = Threads.timer("progress");
  private long bytes;
  private String stage = "";
  private int shown;

  /**
   * Starts counting.
   *
   * @param total how many bytes there will be, or 0 if that is not known
   * @param wanted false if the line would get in the way of what else the terminal shows
   */
  public Progress(Invocation call, long total, boolean wanted) {
    this.call = call;
    this.total = total;
    if (wanted && call.console().errorsToTerminal()) {
      var unused =
          timer.scheduleWithFixedDelay(
              this::draw, QUIET_MILLIS, REDRAW_MILLIS, TimeUnit.MILLISECONDS);
    }
  }

  /** Counts more bytes. */
  public synchronized void add(int count) {
    bytes += count;
  }

  /** Says what is being waited for, now that every byte is sent. */
  public synchronized void waitFor(String what) {
    stage = ", waiting for " + what;
  }

  private synchronized void draw() {
    if (!timer.isShutdown()) {
      long seconds = TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start);
      String of = total > 0 ? " of " + megabytes(total) : "";
      show(call.command() + ": " + megabytes(bytes) + of + " MB, " + seconds + " s" + stage);
    }
  }

  private static String megabytes(long bytes) {
    return String.format(Locale.ROOT, "%.1f", bytes / 1e6);
  }

  private void show(String line) {
    call.console().err().print(line + " ".repeat(Math.max(0, shown - line.length())) + "\r");
    call.console().err().flush();
    shown = line.length();
  }

  /** Wipes the line. */
  @Override
  public synchronized void close() {
    timer.shutdownNow();
    if (shown > 0) {
      show("");
    }
  }
}
