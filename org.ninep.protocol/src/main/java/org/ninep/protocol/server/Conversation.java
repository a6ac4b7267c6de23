package org.ninep.protocol.server;

import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.message.Rmessage;
import org.ninep.protocol.message.Rmessage.Rflush;
import org.ninep.protocol.message.Tmessage;
import org.ninep.protocol.message.Tmessage.Tflush;
import org.ninep.protocol.tree.User;

/**
 * The requests between one Tversion and the next: their tags, their order, and flush.
 *
 * <p>A call starts when it is first in line at each fid that it names. Calls start from a loop,
 * never from one another, so that a long line cannot overflow the stack. It belongs to the
 * session's thread.
 */
final class Conversation {
  private static final int FID_BYTES = 320;
  private static final int CALL_BYTES = 256;

  /** An exchange keeps a few of the client's messages. */
  private static final int AFID_BYTES = 32 << 10;

  /** The tables that have grown for a fid or a call do not shrink again. */
  private static final int SLOT_BYTES = 24;

  private final Session session;
  private final SessionParameters parameters;
  private final Operations operations;
  private final Map<Integer, Call> tags = new HashMap<>();
  private final Map<Integer, FidState> fids = new HashMap<>();
  private final Queue<FidState> ready = new ArrayDeque<>();
  private long arrivals;
  private long requestBytes;
  private int bound;
  private int afids;
  private int slots;
  private boolean ended;

  Conversation(Session session, SessionParameters parameters) {
    this.session = session;
    this.parameters = parameters;
    this.operations = parameters.operations(session, this);
  }

  void accept(Tmessage request, int size) throws NinepException {
    slots = Math.max(slots, tags.size() + fids.size());
    if (!tags.isEmpty() && tags.containsKey(request.tag())) {
      throw new NinepException("tag " + request.tag() + " is already in use");
    }
    if (request instanceof Tflush flush) {
      flush(flush);
      return;
    }
    Call call = operations.call(request);
    call.owed = true;
    enqueue(call);
    // Most calls are answered by now, and need never be found by their tag.
    if (call.owed) {
      call.size = size;
      call.since = session.defer();
      requestBytes += size;
      tags.put(call.tag, call);
    }
  }

  /** Returns the state of a fid number, for a call that is about to name it. */
  FidState fid(int number) {
    return fids.computeIfAbsent(number, FidState::new);
  }

  /** Makes a free fid refer to a file. */
  void bind(FidState fid, User user, Place place) throws NinepException {
    place.mount().checkPresent();
    long limit = parameters.server().limit(Limit.FIDS);
    if (bound >= limit) {
      throw NinepException.overLimit("fids on one connection", limit);
    }
    bound++;
    fid.bind(user, place);
    afids += fid.isAfid() ? 1 : 0;
  }

  void unbind(FidState fid) {
    bound--;
    afids -= fid.isAfid() ? 1 : 0;
    fid.unbind();
  }

  /** Starts the calls whose turn has come, for as long as the client takes their replies. */
  void advance() {
    while (!ready.isEmpty() && (ended || session.hasRoom())) {
      FidState fid = ready.remove();
      Call call = fid.next();
      if (call != null && call.isFirst()) {
        call.dequeue();
        call.start();
      } else if (fid.isUnused()) {
        fids.remove(fid.number, fid);
      }
    }
  }

  /** Runs {@code then} on the session's thread once a future is done: at once, if it is. */
  <T> void when(
      CompletableFuture<T> future, BiConsumer<? super @Nullable T, @Nullable Throwable> then) {
    if (future.isDone() && !future.isCompletedExceptionally()) {
      then.accept(future.getNow(null), null);
      return;
    }
    var unused = future.whenComplete((value, error) -> later(() -> then.accept(value, error)));
  }

  /** Runs a task on the session's thread, even after the end. Any thread may call this. */
  void later(Runnable task) {
    session.post(
        () -> {
          task.run();
          if (ended) {
            advance();
          }
        });
  }

  /** Sends a call's reply or error, unless it was flushed, and then the flushes that waited. */
  void answer(Call call, @Nullable Rmessage reply, @Nullable Throwable error) {
    if (!call.owed) {
      return;
    }
    call.owed = false;
    if (call.size > 0) {
      tags.remove(call.tag);
      requestBytes -= call.size;
      // A read that has waited may have waited for an event, which says nothing of the server.
      if (!call.isRead && call.flushes().isEmpty()) {
        parameters.server().statistics().answered(1, System.nanoTime() - call.since);
      }
    }
    if (reply != null) {
      session.send(reply);
    } else if (error != null) {
      session.refuse(call.tag, error);
    }
    for (int tag : call.flushes()) {
      tags.remove(tag);
      session.send(new Rflush(tag));
    }
  }

  /** Says that the next call in line at a fid may be able to start, or the fid be forgotten. */
  void wake(FidState fid) {
    if (fid.hasLine() || !fid.isBound()) {
      ready.add(fid);
    }
  }

  /** Answers nothing more, and releases each fid once the call at work on it has ended. */
  void end() {
    ended = true;
    List<Call> unanswered = List.copyOf(tags.values());
    tags.clear();
    unanswered.forEach(call -> call.owed = false);
    unanswered.forEach(Call::cancel);
    List.copyOf(fids.values()).forEach(fid -> enqueue(operations.release(fid)));
    advance();
  }

  /** Fails what is under way in a tree that has left, and lets go of its nodes and handles. */
  void withdraw(Mount mount) {
    for (FidState fid : List.copyOf(fids.values())) {
      if (fid.isIn(mount)) {
        fid.abort(mount.departure());
        enqueue(operations.sever(fid, mount));
      }
    }
  }

  long memoryLimit() {
    return parameters.server().limit(Limit.MEMORY);
  }

  boolean isQuiet() {
    return fids.values().stream().allMatch(FidState::isQuiet);
  }

  long weight() {
    return requestBytes
        + (long) tags.size() * CALL_BYTES
        + (long) fids.size() * FID_BYTES
        + (long) afids * AFID_BYTES
        + (long) slots * SLOT_BYTES;
  }

  private void enqueue(Call call) {
    call.arrival = arrivals++;
    if (call.isUnopposed()) {
      call.start();
    } else {
      call.enqueue();
    }
  }

  /** A call that cannot be undone is answered first; the client then knows that it happened. */
  private void flush(Tflush request) {
    Call call = tags.get(request.oldtag());
    if (call == null) {
      session.send(new Rflush(request.tag()));
      return;
    }
    tags.put(request.tag(), call);
    call.addFlush(request.tag());
    call.cancel();
  }
}
