package org.ninep.protocol.tree;

import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ProviderType;

/**
 * A write that waits for its answer. Any thread may answer, and only the first answer counts. No
 * method blocks or calls back into the tree, so they are safe under a lock.
 *
 * <p>A flush waits for the answer, since the write may already have had its effect. A handle that
 * may wait long before it does anything puts that wait between {@link #suspend} and {@link
 * #resume}.
 */
@ProviderType
public interface Write {
  /** Returns where to write, which is never negative. In an append-only file it is the end. */
  long offset();

  /** Returns the bytes, which the handle may keep. */
  byte[] data();

  /** Answers that all of the data was written. */
  void done();

  /** Answers with an error. */
  void fail(Throwable error);

  /** Answers when a stage ends, with its error if it fails. */
  default void doneWhen(CompletionStage<?> stage) {
    stage.whenComplete(
        (result, error) -> {
          if (error == null) {
            done();
          } else {
            fail(error);
          }
        });
  }

  /**
   * Says that the write has had no effect yet, so that a flush may cancel it, or one that came
   * earlier.
   */
  void suspend();

  /**
   * Ends a {@link #suspend}.
   *
   * @return false if the write was cancelled: it must have no effect, and the handle may already be
   *     serving later requests, or be closed
   */
  boolean resume();
}
