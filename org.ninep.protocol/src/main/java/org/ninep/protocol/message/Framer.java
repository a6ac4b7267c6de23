package org.ninep.protocol.message;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;

/**
 * Cuts a stream of bytes into frames. It copies only what is left over when the caller takes its
 * buffer back, so an idle connection holds no memory. One thread uses it at a time.
 */
public final class Framer {
  private ByteBuffer bytes = ByteBuffer.allocate(0);
  private boolean borrowed;

  /** Takes the bytes that remain in a buffer, which it may go on using until {@link #release}. */
  public void add(ByteBuffer more) {
    if (!bytes.hasRemaining()) {
      bytes = more.slice();
      borrowed = true;
    } else {
      if (borrowed || bytes.capacity() - bytes.limit() < more.remaining()) {
        own(bytes.remaining() + Math.max(more.remaining(), bytes.remaining() / 2));
      }
      int end = bytes.limit();
      bytes.limit(end + more.remaining()).put(end, more, more.position(), more.remaining());
    }
    more.position(more.limit());
  }

  /**
   * Returns the next frame, good until the next call, or null if it is not all here.
   *
   * @throws NinepException if its size is impossible, so that the stream cannot be followed further
   */
  public @Nullable ByteBuffer next(int msize) throws NinepException {
    if (bytes.remaining() < 4) {
      return null;
    }
    int at = bytes.position();
    int size = Integer.reverseBytes(bytes.getInt(at));
    if (size < Message.HEADER || size > msize) {
      throw new NinepException(
          "a message of "
              + Integer.toUnsignedString(size)
              + " bytes, where 7 to "
              + msize
              + " are allowed");
    }
    if (bytes.remaining() < size) {
      return null;
    }
    bytes.position(at + size);
    return bytes.slice(at, size);
  }

  /** Lets go of the buffer that was added, and of room that is no longer needed. */
  public void release() {
    if (borrowed || bytes.capacity() > 4L * bytes.remaining()) {
      own(bytes.remaining());
    }
  }

  /** Returns how many bytes of memory it holds. */
  public int capacity() {
    return bytes.capacity();
  }

  private void own(int capacity) {
    bytes = ByteBuffer.allocate(capacity).put(bytes).flip();
    borrowed = false;
  }
}
