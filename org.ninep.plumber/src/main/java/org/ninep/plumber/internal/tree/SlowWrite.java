package org.ninep.plumber.internal.tree;

import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.tree.Write;

/**
 * The part of a write that may block, done by a worker. Until {@link #prepare} has returned the
 * client may flush the write, and go on using its fid.
 */
abstract class SlowWrite implements Runnable {
  private final Write request;

  SlowWrite(Write request) {
    this.request = request;
  }

  /** Does what may take for ever. It has no effect, and touches no state of the handle. */
  abstract void prepare() throws NinepException;

  /** Gives the write its effect, once it can no longer be flushed. */
  abstract void commit() throws NinepException;

  /** Updates the handle just before the answer. It is not called for a write that was flushed. */
  void answering() {}

  /** Lets go of what the work holds, however it has ended. */
  void release() {}

  final void start(Executor workers) {
    request.suspend();
    try {
      workers.execute(this);
    } catch (RejectedExecutionException e) {
      end(request.resume(), e);
    }
  }

  @Override
  public final void run() {
    Throwable failure = null;
    try {
      prepare();
    } catch (NinepException | RuntimeException | Error e) {
      failure = e;
    }
    boolean wanted = request.resume();
    try {
      if (wanted && failure == null) {
        commit();
      }
    } catch (NinepException | RuntimeException | Error e) {
      failure = e;
    }
    end(wanted, failure);
  }

  private void end(boolean wanted, @Nullable Throwable failure) {
    release();
    if (wanted) {
      answering();
      if (failure == null) {
        request.done();
      } else {
        request.fail(failure);
      }
    }
  }
}
