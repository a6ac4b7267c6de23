package org.ninep.protocol.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.MemoryBudget;
import org.ninep.protocol.tree.Handle;
import org.ninep.protocol.tree.Read;
import org.ninep.protocol.tree.User;
import org.ninep.protocol.tree.Write;

/** One open of a {@link QueryFile}. The budget's monitor guards its state. */
final class QueryHandle extends MemoryBudget.Holder implements Handle {
  /** About what the JVM adds to the characters of a string in a list. */
  private static final int OVERHEAD = 48;

  private static final byte[] NOTHING = {};

  private final User user;
  private final QueryFile.AsyncResponder responder;
  private final MemoryBudget budget;

  /** The question under way. Its write may have been flushed. */
  private @Nullable CompletableFuture<?> asked;

  private List<String> answers = List.of();
  private int next;
  private byte[] current = NOTHING;
  private int taken;
  private @Nullable String refusal;
  private int errno;
  private boolean dropped;

  QueryHandle(User user, QueryFile.AsyncResponder responder, MemoryBudget budget) {
    this.user = user;
    this.responder = responder;
    this.budget = budget;
  }

  @Override
  @SuppressWarnings("ReferenceEquality")
  public void write(Write request) {
    abandon();
    CompletableFuture<List<String>> stage = ask(request.data());
    boolean slow = !stage.isDone();
    if (slow) {
      synchronized (budget) {
        asked = stage;
      }
      request.suspend();
    }
    var unused =
        stage.whenComplete(
            (lines, error) -> {
              synchronized (budget) {
                asked = stage == asked ? null : asked;
                if (!slow || request.resume()) {
                  finish(request, lines, error);
                }
              }
            });
  }

  @Override
  public void read(Read request) throws NinepException {
    synchronized (budget) {
      if (dropped) {
        throw budget.exceeded();
      } else if (refusal != null) {
        throw new NinepException(refusal, errno);
      }
      while (taken == current.length && next < answers.size()) {
        current = answers.get(next++).getBytes(UTF_8);
        taken = 0;
      }
      int count = Math.min(request.count(), current.length - taken);
      // A copy, or a small reply that is never taken would keep a large answer alive.
      if (request.reply(ByteBuffer.allocate(count).put(current, taken, count).flip())) {
        taken += count;
      }
      if (taken == current.length && next == answers.size()) {
        forget();
      } else {
        budget.touch(this);
      }
    }
  }

  @Override
  public CompletionStage<?> close(boolean clunked) {
    abandon();
    synchronized (budget) {
      forget();
    }
    return completedFuture(null);
  }

  @Override
  protected void shed() {
    forget();
    dropped = true;
  }

  private CompletableFuture<List<String>> ask(byte[] query) {
    try {
      return responder.answer(user, WrittenText.of(query)).toCompletableFuture();
    } catch (IOException | RuntimeException e) {
      return failedFuture(e);
    }
  }

  private void finish(Write request, @Nullable List<String> lines, @Nullable Throwable error) {
    forget();
    if (error != null) {
      refuse(request, error);
      return;
    }
    try {
      answers = List.copyOf(requireNonNull(lines));
    } catch (RuntimeException e) {
      refuse(request, e);
      return;
    }
    long cost = 0;
    for (String answer : answers) {
      cost += cost(answer);
    }
    budget.charge(this, cost);
    if (dropped) {
      request.fail(budget.exceeded());
    } else {
      request.done();
    }
  }

  private void refuse(Write request, Throwable failure) {
    NinepException error = NinepException.from(failure);
    refusal = error.getMessage();
    errno = error.errno();
    budget.charge(this, cost(error.getMessage()));
    request.fail(error);
  }

  /** Gives up a question whose write was flushed. Cancelling runs others' code, so has no lock. */
  private void abandon() {
    CompletableFuture<?> unwanted;
    synchronized (budget) {
      unwanted = asked;
      asked = null;
    }
    if (unwanted != null) {
      unwanted.cancel(false);
    }
  }

  private void forget() {
    budget.charge(this, 0);
    answers = List.of();
    next = 0;
    current = NOTHING;
    taken = 0;
    refusal = null;
    dropped = false;
  }

  private static long cost(String text) {
    return OVERHEAD + 2L * text.length();
  }
}
