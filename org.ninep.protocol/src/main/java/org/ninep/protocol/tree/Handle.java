package org.ninep.protocol.tree;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import org.ninep.protocol.NinepException;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * One open of a file.
 *
 * <p>Its methods are called one at a time, in the order of the client's requests, and each sees
 * what the one before it did. A request may be answered before its method returns, or later from
 * any thread. The next request waits for that answer, with one exception: a read that is left
 * unanswered counts as blocked, and holds up only later reads. So a handle never has more than one
 * read waiting. In a tree that may block, a flush interrupts a thread that is inside {@link #read}.
 */
@ConsumerType
public interface Handle {
  /** Returns a handle that reads a text, which is made afresh by each read at offset 0. */
  static Handle snapshot(Supplier<String> text) {
    return new SnapshotHandle(text);
  }

  /** Answers a read, now or later. */
  default void read(Read request) throws IOException {
    throw NinepException.permissionDenied();
  }

  /** Answers a write, now or later. */
  default void write(Write request) throws IOException {
    throw NinepException.permissionDenied();
  }

  /**
   * Returns whether a write of no bytes means something here. If not, it succeeds and never reaches
   * {@link #write}: some clients end every copy with one.
   */
  default boolean takesEmptyWrites() {
    return false;
  }

  /**
   * Returns how many of some bytes, at least one, make up the next write. It is asked only when the
   * client writes through a pipe, by Topenfd, which runs its writes together.
   */
  default int nextWriteLength(byte[] stream) {
    return stream.length;
  }

  /** Returns the file that the open fid has turned into, if it has, as with a clone file. */
  default Optional<Node> became() {
    return Optional.empty();
  }

  /**
   * Releases the handle. It is called exactly once, and last; a waiting read has been flushed. A
   * Tclunk is answered when the stage ends, with its error if it fails.
   *
   * @param clunked true if the client asked; false if its session ended, the tree was withdrawn, or
   *     the handle was never used and one opened with OTRUNC takes its place
   */
  default CompletionStage<?> close(boolean clunked) throws IOException {
    return completedFuture(null);
  }
}
