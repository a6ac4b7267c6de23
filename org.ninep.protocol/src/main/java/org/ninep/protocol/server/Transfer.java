package org.ninep.protocol.server;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.message.Rmessage;
import org.ninep.protocol.message.Rmessage.Rwrite;
import org.ninep.protocol.tree.Read;
import org.ninep.protocol.tree.Write;

/**
 * A read or write in a handle's hands. Any thread may answer it; the first answer counts. Its state
 * is guarded by {@code this}.
 */
abstract sealed class Transfer {
  /** Makes the reply that carries what was read. */
  interface DataReply {
    Rmessage of(int tag, ByteBuffer data);
  }

  final int tag;
  final OpenFile file;

  /** It changes, if at all, before the handle sees it. */
  long offset;

  private @Nullable Rmessage reply;
  private @Nullable Throwable error;

  /** The call that waits for the answer. It is let go then, lest a tree keep a session alive. */
  private @Nullable Call waiter;

  /** The thread that is inside a handle that may block. */
  private @Nullable Thread blocker;

  private Transfer(int tag, OpenFile file, long offset) {
    this.tag = tag;
    this.file = file;
    // Offsets are unsigned, and one past Java's range is past the end of any file.
    this.offset = offset < 0 ? Long.MAX_VALUE : offset;
  }

  public long offset() {
    return offset;
  }

  /** Returns how much of the client's data it holds. */
  abstract int bytes();

  /** Calls the handle's method. */
  abstract void handOver() throws IOException;

  /** Withdraws the request, if it has had no effect. */
  abstract boolean cancel();

  /** Returns whether other requests on the fid may pass this one while it waits. */
  abstract boolean mayBePassed();

  /** Returns the error that the client gets for a failure. */
  Throwable toClient(Throwable failure) {
    return failure;
  }

  /** Hands the request over on this thread. Whatever the tree throws is only this call's error. */
  final void deliver() {
    try {
      file.place().mount().checkPresent();
      handOver();
    } catch (Throwable e) {
      abort(e);
    }
  }

  /** Hands the request over on a thread of the tree's own, unless it was withdrawn on the way. */
  final boolean deliverInterruptibly() throws IOException {
    synchronized (this) {
      if (isAnswered()) {
        return false;
      }
      blocker = Thread.currentThread();
    }
    try {
      handOver();
    } finally {
      synchronized (this) {
        blocker = null;
      }
    }
    return true;
  }

  /** Ends a call with the answer and returns false; or returns true, to do that when it comes. */
  final boolean await(Call call) {
    synchronized (this) {
      if (!isAnswered()) {
        waiter = call;
        return true;
      }
    }
    call.finish(reply, error);
    return false;
  }

  final synchronized boolean abort(Throwable cause) {
    boolean first = answer(null, cause);
    if (first && blocker != null) {
      blocker.interrupt();
    }
    return first;
  }

  final boolean answer(@Nullable Rmessage result, @Nullable Throwable failure) {
    Call call;
    synchronized (this) {
      if (isAnswered()) {
        return false;
      }
      reply = result;
      error = failure == null ? null : toClient(failure);
      call = waiter;
      waiter = null;
    }
    if (call != null) {
      call.later(() -> call.finish(reply, error));
    }
    return true;
  }

  final boolean isAnswered() {
    return reply != null || error != null;
  }

  static final class Reading extends Transfer implements Read {
    private final int count;
    private final DataReply kind;
    private boolean ordered;

    Reading(int tag, OpenFile file, long offset, int count, DataReply kind) {
      super(tag, file, offset);
      this.count = count;
      this.kind = kind;
    }

    @Override
    public int count() {
      return count;
    }

    @Override
    public boolean reply(ByteBuffer data) {
      if (data.remaining() > count) {
        fail(new IllegalArgumentException(data.remaining() + " bytes for a read of " + count));
        return false;
      }
      return answer(kind.of(tag, data.slice()), null);
    }

    @Override
    public boolean fail(Throwable error) {
      return answer(null, requireNonNull(error));
    }

    @Override
    public void keepOrder() {
      ordered = true;
    }

    @Override
    int bytes() {
      return 0;
    }

    @Override
    void handOver() throws IOException {
      file.handle().read(this);
    }

    @Override
    boolean cancel() {
      return abort(new CancellationException());
    }

    @Override
    boolean mayBePassed() {
      return !ordered;
    }
  }

  static final class Writing extends Transfer implements Write {
    private byte[] data;
    private boolean suspended;
    private boolean unwanted;

    Writing(int tag, OpenFile file, long offset, byte[] data) {
      super(tag, file, offset);
      this.data = data;
    }

    /** Keeps only the start of the data, before the handle sees it. */
    void shorten(int length) {
      data = length == data.length ? data : Arrays.copyOf(data, length);
    }

    void appendAt(long length) {
      offset = length;
    }

    @Override
    public byte[] data() {
      return data;
    }

    @Override
    public void done() {
      answer(new Rwrite(tag, data.length), null);
    }

    @Override
    public void fail(Throwable error) {
      answer(null, requireNonNull(error));
    }

    @Override
    public synchronized void suspend() {
      suspended = true;
      if (unwanted) {
        abort(new CancellationException());
      }
    }

    @Override
    public synchronized boolean resume() {
      suspended = false;
      return !isAnswered();
    }

    @Override
    int bytes() {
      return data.length;
    }

    @Override
    void handOver() throws IOException {
      file.write(this);
    }

    @Override
    Throwable toClient(Throwable failure) {
      return Refusals.ofWrite(failure);
    }

    @Override
    synchronized boolean cancel() {
      unwanted = true;
      return suspended && abort(new CancellationException());
    }

    @Override
    boolean mayBePassed() {
      return false;
    }
  }
}
