package org.ninep.gogo.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** How much a command holds in memory of what it reads, so that endless input is refused. */
public final class InputLimits {
  private static final int LINE = 16 << 20;
  private static final int WHOLE = 256 << 20;

  private InputLimits() {}

  /** Returns the most bytes of one file. A message is copied a few times on its way. */
  public static int whole() {
    return (int) Math.min(WHOLE, Runtime.getRuntime().maxMemory() / 8);
  }

  /** Reads a line without its end, and not a byte more; null at the end of the input. */
  public static @Nullable String readLine(InputStream in) throws IOException {
    byte[] line = readRawLine(in);
    if (line.length > 1 && ((line[0] == -1 && line[1] == -2) || (line[0] == -2 && line[1] == -1))) {
      throw new IOException("the input is in UTF-16; convert it with iconv -f UTF-16 -t UTF-8");
    }
    int end = line.length;
    end -= end > 0 && line[end - 1] == '\n' ? 1 : 0;
    end -= end > 0 && line[end - 1] == '\r' ? 1 : 0;
    // A file that was saved on Windows may start with a byte-order mark.
    String text = new String(line, 0, end, UTF_8);
    return line.length == 0 ? null : text.startsWith("\ufeff") ? text.substring(1) : text;
  }

  /** Reads a line with its end; no bytes at the end of the input. */
  public static byte[] readRawLine(InputStream in) throws IOException {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    for (int c = in.read(); c >= 0; c = in.read()) {
      checkLine(line.size());
      line.write(c);
      if (c == '\n') {
        break;
      }
    }
    return line.toByteArray();
  }

  /** Refuses to go on with a line that has reached the limit. */
  public static void checkLine(int length) throws IOException {
    if (length >= LINE) {
      throw new IOException("the input has a line over the limit of " + LINE + " bytes");
    }
  }
}
