package org.ninep.protocol.client;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.ninep.protocol.NinepException;

/** A request that was sent, and may not have been answered yet. */
public final class Pending<T> {
  private static final long FLUSH_SECONDS = 2;

  private final CompletableFuture<T> result;
  private final Runnable flush;

  Pending(CompletableFuture<T> result, Runnable flush) {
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
    boolean interrupted = false;
    try {
      try {
        return result.get();
      } catch (InterruptedException e) {
        interrupted = true;
        flush();
        return result.get(FLUSH_SECONDS, TimeUnit.SECONDS);
      }
    } catch (InterruptedException | TimeoutException e) {
      throw new InterruptedIOException("interrupted");
    } catch (ExecutionException e) {
      throw own(e);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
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
    return new Pending<>(result.thenApply(convert), flush);
  }
}
