package org.ninep.gogo.internal.shell;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/** The shell's own input as UTF-8, a line to a read, for one thread. */
final class TypedLines extends InputStream {
  private final LineEditor editor;
  private ByteBuffer line = ByteBuffer.allocate(0);

  TypedLines(LineEditor editor) {
    this.editor = editor;
  }

  private boolean fill() throws IOException {
    if (!line.hasRemaining()) {
      String text = editor.readLine("", false);
      line = UTF_8.encode(text == null ? "" : text + "\n");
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
