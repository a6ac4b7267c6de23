package org.ninep.cs.internal;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.support.Threads;
import org.ninep.protocol.support.Workers;

/** Runs the queries that cannot be answered at once, within the limits. Any thread may use it. */
@SuppressWarnings("CollectionUndefinedEquality") // A future is equal only to itself.
final class Background implements AutoCloseable {
  /** Well above the lookups that may hang at the host, so that those hold up nothing else. */
  static final int THREADS = 512;

  private final Workers blocking = new Workers("cs", THREADS);
  private final ExecutorService lengthy = Threads.serial("cs-search");
  private final ScheduledExecutorService timer;
  private final Supplier<CsSettings> settings;
  private final Set<CompletableFuture<?>> waiting = ConcurrentHashMap.newKeySet();

  /** Makes one that sets its deadlines with a timer, which it then owns. */
  Background(ScheduledExecutorService timer, Supplier<CsSettings> settings) {
    this.timer = timer;
    this.settings = settings;
  }

  /** Runs work that may hang, and gives up on it when its time is over. */
  @SuppressWarnings("FutureReturnValueIgnored") // The callback cannot fail.
  <T> CompletableFuture<T> blocking(String query, Callable<T> work) {
    CompletableFuture<T> result = run(blocking, work);
    if (!result.isDone()) {
      long millis = settings.get().limits().lookupTime().toMillis();
      Runnable expire =
          () ->
              result.completeExceptionally(
                  new NinepException(
                      "over the limit of " + millis + " ms to look up " + Printable.excerpt(query),
                      NinepException.EBUSY));
      Future<?> deadline = timer.schedule(expire, millis, TimeUnit.MILLISECONDS);
      result.whenComplete((answer, error) -> deadline.cancel(false));
    }
    return result;
  }

  /** Runs work that may need memory in proportion to the database, and so one at a time. */
  <T> CompletableFuture<T> lengthy(Callable<T> work) {
    return run(lengthy, work);
  }

  /** Waits for work that is done elsewhere, and that goes on if the caller gives up. */
  @SuppressWarnings("FutureReturnValueIgnored") // The callback cannot fail.
  <T> CompletableFuture<T> after(Supplier<CompletableFuture<Void>> work, T answer) {
    if (isFull()) {
      return refusal();
    }
    CompletableFuture<Void> done = work.get();
    CompletableFuture<T> result = done.thenApply(nothing -> answer);
    waiting.add(result);
    done.whenComplete((nothing, error) -> waiting.remove(result));
    return result;
  }

  private boolean isFull() {
    return waiting.size() >= settings.get().limits().waiting();
  }

  private <T> CompletableFuture<T> refusal() {
    return failedFuture(
        NinepException.overLimit(
            "queries that wait (max.waiting)", settings.get().limits().waiting()));
  }

  private <T> CompletableFuture<T> run(Executor executor, Callable<T> work) {
    if (isFull()) {
      return refusal();
    }
    CompletableFuture<T> result = new CompletableFuture<>();
    waiting.add(result);
    try {
      executor.execute(() -> complete(result, work));
    } catch (RejectedExecutionException e) {
      waiting.remove(result);
      result.completeExceptionally(NinepException.from(e));
    }
    return result;
  }

  private <T> void complete(CompletableFuture<T> result, Callable<T> work) {
    try {
      if (!result.isDone()) {
        result.complete(work.call());
      }
    } catch (Throwable e) {
      result.completeExceptionally(e);
    } finally {
      waiting.remove(result);
    }
  }

  int waiting() {
    return waiting.size();
  }

  @Override
  public void close() {
    blocking.close();
    lengthy.shutdownNow();
    timer.shutdownNow();
    waiting.forEach(result -> result.completeExceptionally(stopped()));
  }

  static NinepException stopped() {
    return new NinepException("cs has stopped", NinepException.EIO);
  }
}
