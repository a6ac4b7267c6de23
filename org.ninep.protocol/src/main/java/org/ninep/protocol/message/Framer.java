package org.ninep.protocol.message;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;

/**
 * Cuts a stream of bytes into frames. One thread uses it at a time.
 *
 * <p>It copies what it is given, since one copy out of a socket's buffer costs less than reading
 * each field from there.
 */
public final class Framer {
  private static final byte[] NONE = {};

  private byte[] bytes = NONE;
  private int start;
  private int end;

  /** Takes the bytes that remain in a buffer. */
  public void add(ByteBuffer more) {
    int count = more.remaining();
    if (count > bytes.length - end) {
      resize(held() + Math.max(count, held() / 2));
    }
    more.get(bytes, end, count);
    end += count;
  }

  /**
   * Returns the next frame, or null if it is not all here.
   *
   * @throws NinepException if its size is impossible, so that the stream cannot be followed further
   */
  public @Nullable ByteBuffer next(int msize) throws NinepException {
    if (held() < Integer.BYTES) {
      return null;
    }
    int size = Decoder.u32(bytes, start);
    if (size < Fcall.HEADER || size > msize) {
      throw new NinepException(
          "a message of "
              + Integer.toUnsignedString(size)
              + " bytes, where 7 to "
              + msize
              + " are allowed");
    }
    if (held() < size) {
      return null;
    }
    start += size;
    return ByteBuffer.wrap(bytes, start - size, size);
  }

  /** Returns all the bytes that it holds, as they are. */
  public byte[] takeAll() {
    byte[] all = Arrays.copyOfRange(bytes, start, end);
    start = end;
    return all;
  }

  /** Lets go of room that is no longer needed, so that an idle connection holds no memory. */
  public void trim() {
    if (bytes.length > 4L * held()) {
      resize(held());
    }
  }

  /** Returns how many bytes of memory it holds. */
  public int capacity() {
    return bytes.length;
  }

  private int held() {
    return end - start;
  }

  private void resize(int capacity) {
    byte[] moved = capacity == 0 ? NONE : new byte[capacity];
    System.arraycopy(bytes, start, moved, 0, held());
    bytes = moved;
    end = held();
    start = 0;
  }
}
