package org.ninep.protocol.server;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.message.Rmessage;

/** A request, from its arrival until its work has ended. It belongs to the session's thread. */
final class Call {
  /** The tag of a call that the server makes for itself, which is never answered. */
  static final int UNTAGGED = -1;

  /** What a call does when its turn comes. It must lead to {@link #reply} or {@link #fail}. */
  interface Work {
    void start(Call call) throws NinepException;
  }

  /** Turns what a tree returned into the reply, on the session's thread. */
  interface Then<T> {
    Rmessage reply(T result) throws NinepException;
  }

  final int tag;
  final FidState fid;
  final boolean isRead;
  long arrival;

  /** The bytes of its request, once it has had to wait and is in the table of tags. */
  int size;

  /** When it was read, by {@link System#nanoTime}, once it has had to wait. */
  long since;

  /** Whether the client still waits for an answer. */
  boolean owed;

  private final Conversation conversation;
  private final Work work;

  /** The fid that a walk starts from, or the afid of an attach; the same as {@code fid} if none. */
  private final FidState source;

  private CallQueue.@Nullable Ticket atFid;
  private CallQueue.@Nullable Ticket atSource;
  private List<Integer> flushes = List.of();
  private @Nullable Transfer transfer;
  private @Nullable Future<?> harmless;
  private boolean started;
  private boolean cancelled;

  Call(
      Conversation conversation,
      int tag,
      FidState fid,
      FidState source,
      boolean isRead,
      Work work) {
    this.conversation = conversation;
    this.tag = tag;
    this.fid = fid;
    this.source = source;
    this.isRead = isRead;
    this.work = work;
  }

  boolean isUnopposed() {
    return fid.admitsAtOnce(this) && source.admitsAtOnce(this);
  }

  boolean isFirst() {
    return equals(fid.next()) && equals(source.next());
  }

  void enqueue() {
    atFid = fid.enqueue(this);
    atSource = source.equals(fid) ? null : source.enqueue(this);
  }

  void dequeue() {
    if (atFid != null) {
      atFid.leave();
      atFid = null;
    }
    if (atSource != null) {
      atSource.leave();
      atSource = null;
    }
  }

  /**
   * The source is only looked at, so a walk that hangs does not hold up others from the same fid.
   */
  void start() {
    started = true;
    fid.occupy(this);
    run(work);
    if (!source.equals(fid)) {
      conversation.wake(source);
    }
  }

  /** Does some of the call's work. What that throws is the answer. */
  void run(Work part) {
    try {
      part.start(this);
    } catch (NinepException | RuntimeException e) {
      fail(e);
    }
  }

  /** Replies once a tree has done its part. A flush waits for that reply. */
  <T> void after(CompletableFuture<T> result, Then<T> then) {
    conversation.when(
        result,
        (value, error) -> {
          if (cancelled || value == null) {
            finish(
                null, error == null ? new NullPointerException("the tree returned null") : error);
            return;
          }
          try {
            reply(then.reply(value));
          } catch (NinepException | RuntimeException e) {
            fail(e);
          }
        });
  }

  /** Like {@link #after}, for work with no effect but that of {@code then}, which a flush skips. */
  <T> void afterHarmless(CompletableFuture<T> result, Then<T> then) {
    harmless = result;
    after(result, then);
  }

  /** Replies once a handle's method has returned and the transfer that it was given is answered. */
  void transfer(Transfer given) {
    transfer = given;
    Mount mount = given.file.place().mount();
    if (!mount.mayBlock()) {
      given.deliver();
      await(given);
      return;
    }
    conversation.when(
        mount.carry(given.bytes(), conversation.memoryLimit(), given::deliverInterruptibly),
        (unused, error) -> {
          if (error != null) {
            given.abort(error);
          }
          await(given);
        });
  }

  /** Runs a task on the session's thread. Any thread may call this. */
  void later(Runnable task) {
    conversation.later(task);
  }

  void reply(Rmessage reply) {
    finish(reply, null);
  }

  void fail(Throwable error) {
    finish(null, error);
  }

  /** Answers with an error now, if the call is in line or is a read or write that still waits. */
  void abort(NinepException error) {
    if (!started) {
      leaveLine();
      conversation.answer(this, null, error);
    } else if (transfer != null && transfer.abort(error)) {
      conversation.answer(this, null, error);
    }
  }

  /** Makes the call go unanswered and have no effect, if it is not too late for that. */
  void cancel() {
    if (cancelled) {
      return;
    }
    if (!started) {
      leaveLine();
    } else if (harmless != null) {
      harmless.cancel(false);
    } else if (transfer == null || !transfer.cancel()) {
      return;
    }
    cancelled = true;
    conversation.answer(this, null, null);
  }

  void addFlush(int flushTag) {
    if (flushes.isEmpty()) {
      flushes = new ArrayList<>();
    }
    flushes.add(flushTag);
  }

  List<Integer> flushes() {
    return flushes;
  }

  private void await(Transfer given) {
    if (given.await(this) && given.mayBePassed()) {
      fid.park(this);
      conversation.wake(fid);
    }
  }

  private void leaveLine() {
    dequeue();
    conversation.wake(fid);
    conversation.wake(source);
  }

  void finish(@Nullable Rmessage reply, @Nullable Throwable error) {
    // A write can be cancelled after its flush came, when it suspends itself.
    boolean flushed = error instanceof CancellationException && !flushes.isEmpty();
    conversation.answer(this, reply, flushed ? null : error);
    fid.vacate(this);
    conversation.wake(fid);
  }
}
