package org.ninep.cs.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.tree.Handle;
import org.ninep.protocol.tree.Read;
import org.ninep.protocol.tree.Write;

/**
 * One open of {@code cs}. Its state is guarded by {@code this}, since a slow query ends on another
 * thread.
 */
final class CsFile implements Handle {
  private final Cs cs;
  private final Unread unread;
  private Unread.@Nullable Answers answers;
  private @Nullable Future<?> slow;

  CsFile(Cs cs, Unread unread) {
    this.cs = cs;
    this.unread = unread;
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // The callback cannot fail.
  public void write(Write request) {
    abandon();
    CompletableFuture<List<String>> result = ask(request.data());
    boolean suspended = !result.isDone();
    if (suspended) {
      request.suspend();
      synchronized (this) {
        slow = result;
      }
    }
    result.whenComplete(
        (lines, error) -> {
          if (!suspended || request.resume()) {
            finish(request, lines, error);
          } else {
            flushed(result);
          }
        });
  }

  private CompletableFuture<List<String>> ask(byte[] query) {
    try {
      cs.checkSize(query.length);
      return cs.query(new String(query, UTF_8));
    } catch (NinepException e) {
      return failedFuture(e);
    }
  }

  private synchronized void finish(
      Write request, @Nullable List<String> lines, @Nullable Throwable error) {
    forget();
    try {
      if (error != null) {
        throw NinepException.from(error);
      }
      answers = unread.hold(requireNonNull(lines));
      request.done();
    } catch (NinepException e) {
      answers = unread.holdRefusal(e.getMessage());
      request.fail(e);
    }
  }

  @Override
  public synchronized void read(Read request) throws NinepException {
    if (answers != null) {
      answers.read(request);
    } else {
      request.reply(ByteBuffer.allocate(0));
    }
  }

  @Override
  public CompletionStage<?> close(boolean clunked) {
    abandon();
    forget();
    return completedFuture(null);
  }

  /** The outcome is charged to nobody, so it must not be kept. */
  @SuppressWarnings("ReferenceEquality")
  private synchronized void flushed(Future<?> query) {
    if (slow == query) {
      slow = null;
    }
  }

  /** Gives up a query whose write was flushed. */
  private synchronized void abandon() {
    if (slow != null) {
      slow.cancel(false);
      slow = null;
    }
  }

  private synchronized void forget() {
    if (answers != null) {
      answers.release();
    }
    answers = null;
    slow = null;
  }
}
