package org.ninep.gogo.internal.shell;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;

/**
 * A terminal's characters as UTF-8, a line to a read, for one thread. It takes no more than that.
 */
final class TypedLines extends InputStream {
  private final Reader typed;
  private ByteBuffer line = ByteBuffer.allocate(0);

  TypedLines(Reader typed) {
    this.typed = typed;
  }

  private boolean fill() throws IOException {
    if (!line.hasRemaining()) {
      StringBuilder text = new StringBuilder();
      for (int c = typed.read(); c >= 0; c = typed.read()) {
        text.append((char) c);
        if (c == '\n') {
          break;
        }
      }
      line = UTF_8.encode(text.toString());
    }
    return line.hasRemaining();
  }

  @Override
  public int read() throws IOException {
    return fill() ? line.get() & 0xff : -1;
  }

  @Override
  public int read(byte[] into, int start, int length) throws IOException {
    if (length == 0 || !fill()) {
      return length == 0 ? 0 : -1;
    }
    int count = Math.min(length, line.remaining());
    line.get(into, start, count);
    return count;
  }
}
