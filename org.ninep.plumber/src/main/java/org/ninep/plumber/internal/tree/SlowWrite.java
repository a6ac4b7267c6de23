package org.ninep.plumber.internal.tree;

import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Workers;
import org.ninep.protocol.tree.Write;

/**
 * The part of a write that may block, done by a worker. Until {@link #commit} begins the client may
 * flush the write, and go on using its fid. One thread has it at a time.
 */
abstract class SlowWrite {
  private final Write request;
  private final Workers workers;
  private @Nullable Throwable failure;

  SlowWrite(Write request, Workers workers) {
    this.request = request;
    this.workers = workers;
  }

  /** Does what may take for ever. It has no effect, and touches no state of the handle. */
  abstract void prepare() throws NinepException;

  /** Gives the write its effect, once it can no longer be flushed. */
  abstract void commit() throws NinepException;

  /** Updates the handle just before the answer. It is not called for a write that was flushed. */
  void answering() {}

  /** Lets go of what the work holds, however it has ended. */
  void release() {}

  final void start() {
    request.suspend();
    try {
      workers.execute(this::firstHalf);
    } catch (RejectedExecutionException e) {
      failure = e;
      end(request.resume());
    }
  }

  /**
   * The second half goes to the back of the queue. So writes that came together are answered
   * together, and their replies share a system call.
   */
  private void firstHalf() {
    try {
      prepare();
    } catch (NinepException | RuntimeException | Error e) {
      failure = e;
    }
    workers.executeAlways(this::secondHalf);
  }

  private void secondHalf() {
    boolean wanted = request.resume();
    try {
      if (wanted && failure == null) {
        commit();
      }
    } catch (NinepException | RuntimeException | Error e) {
      failure = e;
    }
    end(wanted);
  }

  private void end(boolean wanted) {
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
