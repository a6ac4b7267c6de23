package org.ninep.protocol.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;

/** The text of one write. */
final class WrittenText {
  private WrittenText() {}

  /** Decodes UTF-8, and drops the line end that {@code echo} adds. */
  static String of(byte[] data) throws NinepException {
    String text = new String(data, UTF_8);
    if (text.indexOf(0xfffd) >= 0 && !Arrays.equals(text.getBytes(UTF_8), data)) {
      throw new NinepException(Printable.excerpt(text) + " is not UTF-8");
    }
    int ending = text.endsWith("\r\n") ? 2 : text.endsWith("\n") ? 1 : 0;
    return text.substring(0, text.length() - ending);
  }
}
