package org.ninep.protocol.client;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.message.Rmessage;
import org.ninep.protocol.message.Rmessage.Rread;

/** A request that was sent, and may not have been answered yet. Any thread may use it. */
public final class Pending<T> {
  private static final long FLUSH_NANOS = 2_000_000_000L;

  private final Multiplexer connection;
  private final Class<T> type;
  private final int tag;
  private final boolean flushable;

  // Guarded by lock. The stage is made on demand, since its classes are slow to load.
  private final Object lock = new Object();
  private @Nullable T value;
  private @Nullable IOException failure;
  private @Nullable CompletableFuture<T> stage;

  /** {@code type} is the class of the reply, or {@code byte[]} for the data of a read. */
  Pending(Multiplexer connection, Class<T> type, int tag, boolean flushable) {
    this.connection = connection;
    this.type = type;
    this.tag = tag;
    this.flushable = flushable;
  }

  /**
   * Returns the outcome. It completes on the connection's reading thread, so a dependent action
   * that waits for another reply must run on an executor.
   */
  public CompletionStage<T> result() {
    CompletableFuture<T> made;
    synchronized (lock) {
      made = stage == null ? new CompletableFuture<>() : stage;
      stage = made;
    }
    settle(null, null);
    return made.minimalCompletionStage();
  }

  /**
   * Asks the server to drop the request. If the reply comes first it is still the result, so
   * nothing is lost; otherwise the result is an {@link InterruptedIOException}.
   */
  public void flush() {
    if (flushable) {
      connection.flush(this);
    }
  }

  /** Waits for the outcome. An interrupt flushes the request, and stays set. */
  public T await() throws IOException {
    return await(Duration.ZERO);
  }

  /**
   * Waits for the outcome for some time, where zero is for ever, and then flushes the request.
   *
   * @throws SocketTimeoutException if the time ran out
   */
  public T await(Duration time) throws IOException {
    try {
      return ends(time.isZero() ? Long.MAX_VALUE : NANOSECONDS.convert(time))
          ? outcome()
          : giveUp(new SocketTimeoutException("the server did not answer in " + words(time)));
    } catch (InterruptedException e) {
      try {
        return giveUp(new InterruptedIOException("interrupted"));
      } finally {
        Thread.currentThread().interrupt();
      }
    }
  }

  int tag() {
    return tag;
  }

  @SuppressWarnings("ByteBufferBackingArray") // The decoder made the array for this data alone.
  void complete(Rmessage reply) {
    Object result = reply instanceof Rread read ? read.data().array() : reply;
    if (type.isInstance(result)) {
      settle(type.cast(result), null);
    } else {
      String name = reply.getClass().getSimpleName();
      fail(
          new NinepException(
              "the server answered with the wrong reply, " + name, NinepException.EIO));
    }
  }

  void fail(IOException cause) {
    settle(null, cause);
  }

  /** Records the first outcome that it is given, and passes that on to the stage. */
  private void settle(@Nullable T result, @Nullable IOException cause) {
    CompletableFuture<T> dependants;
    T succeeded;
    IOException failed;
    synchronized (lock) {
      if (value == null && failure == null) {
        value = result;
        failure = cause;
        lock.notifyAll();
      }
      dependants = stage;
      succeeded = value;
      failed = failure;
    }
    if (dependants != null && failed != null) {
      dependants.completeExceptionally(failed);
    } else if (dependants != null && succeeded != null) {
      dependants.complete(succeeded);
    }
  }

  private boolean ends(long nanos) throws InterruptedException {
    long start = System.nanoTime();
    synchronized (lock) {
      while (value == null && failure == null) {
        long left = nanos - (System.nanoTime() - start);
        if (left <= 0) {
          return false;
        }
        NANOSECONDS.timedWait(lock, left);
      }
      return true;
    }
  }

  /** A reply that beats the flush still counts, since the server has done what was asked. */
  private T giveUp(InterruptedIOException why) throws IOException {
    flush();
    try {
      if (ends(FLUSH_NANOS)) {
        return outcome();
      }
    } catch (InterruptedIOException flushed) {
      throw why;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    throw why;
  }

  /** A lost connection fails every request with one exception, which callers must not share. */
  private T outcome() throws IOException {
    synchronized (lock) {
      if (failure instanceof InterruptedIOException) {
        throw new InterruptedIOException(failure.getMessage());
      } else if (failure instanceof NinepException refusal) {
        throw new NinepException(refusal.getMessage(), refusal.errno());
      } else if (failure != null) {
        throw new IOException(NinepException.from(failure).getMessage(), failure);
      }
      return requireNonNull(value);
    }
  }

  static String words(Duration time) {
    return time.toMillisPart() == 0 ? time.toSeconds() + " s" : time.toMillis() + " ms";
  }
}
