package org.ninep.protocol.client;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import org.ninep.protocol.message.Fcall;

/**
 * The messages on a channel, seen through one small buffer, so that a message of any size and
 * dialect can be passed on. One thread uses it.
 */
final class FrameStream {
  private static final int BUFFER = 16 << 10;

  private final ReadableByteChannel in;
  private final ByteBuffer buffer =
      ByteBuffer.allocate(BUFFER).order(ByteOrder.LITTLE_ENDIAN).flip();

  FrameStream(ReadableByteChannel in) {
    this.in = in;
  }

  /** Waits for the header of the next message, and returns its type. */
  int next() throws IOException {
    fill(Fcall.HEADER);
    if (size() < Fcall.HEADER) {
      throw new IOException("not 9P: a message of " + size() + " bytes");
    }
    return buffer.get(buffer.position() + Integer.BYTES) & 0xff;
  }

  int tag() {
    return buffer.getShort(buffer.position() + Integer.BYTES + 1) & 0xffff;
  }

  /** Takes the whole message, which must be a small one. */
  ByteBuffer take() throws IOException {
    if (size() > BUFFER) {
      throw new IOException("a message of " + size() + " bytes, where " + BUFFER + " are allowed");
    }
    byte[] frame = new byte[(int) size()];
    fill(frame.length);
    buffer.get(frame);
    return ByteBuffer.wrap(frame);
  }

  /** Passes the message on, as its bytes arrive. */
  void copyTo(WritableByteChannel out) throws IOException {
    long left = size();
    while (left > 0) {
      fill(1);
      int count = (int) Math.min(left, buffer.remaining());
      write(out, buffer.slice(buffer.position(), count));
      buffer.position(buffer.position() + count);
      left -= count;
    }
  }

  static void write(WritableByteChannel out, ByteBuffer bytes) throws IOException {
    while (bytes.hasRemaining()) {
      out.write(bytes);
    }
  }

  private long size() {
    return Integer.toUnsignedLong(buffer.getInt(buffer.position()));
  }

  private void fill(int count) throws IOException {
    while (buffer.remaining() < count) {
      int read = in.read(buffer.compact());
      buffer.flip();
      if (read < 0) {
        throw new EOFException("the server hung up");
      }
    }
  }
}
