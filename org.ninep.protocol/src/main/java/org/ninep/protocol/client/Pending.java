package org.ninep.protocol.client;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.ninep.protocol.NinepException;

/** A request that was sent, and may not have been answered yet. */
public final class Pending<T> {
  private static final long FLUSH_SECONDS = 2;

  private final CompletableFuture<T> result;
  private final Runnable flush;
  private final Duration limit;

  Pending(CompletableFuture<T> result, Runnable flush, Duration limit) {
    this.limit = limit;
    this.result = result;
    this.flush = flush;
  }

  /**
   * Returns the outcome. It completes on the connection's reading thread, so a dependent action
   * that waits for another reply must run on an executor.
   */
  public CompletionStage<T> result() {
    return result.minimalCompletionStage();
  }

  /**
   * Asks the server to drop the request. If the reply comes first it is still the result, so
   * nothing is lost; otherwise the result is an {@link InterruptedIOException}.
   */
  public void flush() {
    flush.run();
  }

  /** Waits for the outcome. An interrupt flushes the request, and stays set. */
  public T await() throws IOException {
    return await(limit);
  }

  /**
   * Waits for the outcome for some time, where zero is for ever, and then flushes the request.
   *
   * @throws SocketTimeoutException if the time ran out
   */
  public T await(Duration time) throws IOException {
    try {
      return time.isZero() ? result.get() : result.get(NANOSECONDS.convert(time), NANOSECONDS);
    } catch (ExecutionException e) {
      throw own(e);
    } catch (TimeoutException e) {
      return giveUp(new SocketTimeoutException("the server did not answer in " + words(time)));
    } catch (InterruptedException e) {
      try {
        return giveUp(new InterruptedIOException("interrupted"));
      } finally {
        Thread.currentThread().interrupt();
      }
    }
  }

  static String words(Duration time) {
    return time.toMillisPart() == 0 ? time.toSeconds() + " s" : time.toMillis() + " ms";
  }

  /** A reply that beats the flush still counts, since the server has done what was asked. */
  private T giveUp(InterruptedIOException why) throws IOException {
    flush();
    try {
      return result.get(FLUSH_SECONDS, SECONDS);
    } catch (ExecutionException e) {
      throw e.getCause() instanceof InterruptedIOException ? why : own(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw why;
    } catch (TimeoutException e) {
      throw why;
    }
  }

  /** A lost connection fails every request with one exception, which callers must not share. */
  private static IOException own(ExecutionException failed) {
    Throwable cause = failed.getCause();
    if (cause instanceof InterruptedIOException interrupted) {
      return interrupted;
    } else if (cause instanceof NinepException refusal) {
      return new NinepException(refusal.getMessage(), refusal.errno());
    }
    return new IOException(NinepException.from(failed).getMessage(), cause);
  }

  <U> Pending<U> map(Function<T, U> convert) {
    return new Pending<>(result.thenApply(convert), flush, limit);
  }

  Pending<T> unlimited() {
    return new Pending<>(result, flush, Duration.ZERO);
  }

  Pending<T> unflushable() {
    return new Pending<>(result, () -> {}, limit);
  }
}
