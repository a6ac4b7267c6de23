package org.ninep.protocol.server;

import java.nio.ByteBuffer;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.tree.Read;
import org.ninep.protocol.tree.Write;

/** A read or write in a handle's hands. Any thread may answer it; the first answer counts. */
abstract sealed class Transfer<T> {

  final CompletableFuture<T> answer = new CompletableFuture<>();
  private final long offset;

  /** The thread that is inside a handle that may block. Guarded by this. */
  private @Nullable Thread blocker;

  private Transfer(long offset) {
    this.offset = offset;
  }

  public long offset() {
    return offset;
  }

  /** Withdraws the request, if it has had no effect. */
  abstract boolean cancel();

  /** Returns whether other requests on the fid may pass this one. */
  abstract boolean isBlocked();

  final boolean abort(Throwable error) {
    boolean first = answer.completeExceptionally(error);
    if (first) {
      synchronized (this) {
        if (blocker != null) {
          blocker.interrupt();
        }
      }
    }
    return first;
  }

  /** Calls a handle's method with this transfer, unless it was withdrawn on the way. */
  final CompletableFuture<?> deliver(Mount mount, Mount.Task<?> method) {
    if (!mount.mayBlock()) {
      return mount.call(method);
    }
    return mount.call(
        () -> {
          setBlocker(Thread.currentThread());
          try {
            return answer.isDone() ? this : method.run();
          } finally {
            setBlocker(null);
          }
        });
  }

  private synchronized void setBlocker(@Nullable Thread thread) {
    blocker = thread;
  }

  static final class Reading extends Transfer<ByteBuffer> implements Read {
    private final int count;
    private boolean ordered;

    Reading(long offset, int count) {
      super(offset);
      this.count = count;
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
      return answer.complete(data.slice());
    }

    @Override
    public boolean fail(Throwable error) {
      return answer.completeExceptionally(error);
    }

    @Override
    public void keepOrder() {
      ordered = true;
    }

    @Override
    boolean cancel() {
      return abort(new CancellationException());
    }

    @Override
    boolean isBlocked() {
      return !ordered && !answer.isDone();
    }
  }

  static final class Writing extends Transfer<Integer> implements Write {
    private final byte[] data;
    private volatile long end = -1;

    // Guarded by this.
    private boolean suspended;
    private boolean unwanted;

    Writing(long offset, byte[] data) {
      super(offset);
      this.data = data;
    }

    void appendAt(long length) {
      end = length;
    }

    @Override
    public long offset() {
      return end >= 0 ? end : super.offset();
    }

    @Override
    public byte[] data() {
      return data;
    }

    @Override
    public void done() {
      answer.complete(data.length);
    }

    @Override
    public void fail(Throwable error) {
      answer.completeExceptionally(error);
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
      return !answer.isDone();
    }

    @Override
    synchronized boolean cancel() {
      unwanted = true;
      return suspended && abort(new CancellationException());
    }

    @Override
    boolean isBlocked() {
      return false;
    }
  }
}
