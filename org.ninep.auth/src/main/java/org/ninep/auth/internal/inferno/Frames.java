package org.ninep.auth.internal.inferno;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.ninep.protocol.NinepException;

/**
 * The records of keyring-getmsg(2), on a connection and in a file: four digits of length and a
 * newline, then the text. An error has {@code !} and three digits instead.
 */
final class Frames {
  static final int HEAD = 5;

  private static final int LONGEST = 4096;

  private Frames() {}

  static byte[] of(String... texts) {
    ByteArrayOutputStream frames = new ByteArrayOutputStream();
    for (String text : texts) {
      byte[] bytes = text.getBytes(UTF_8);
      frames.writeBytes(String.format(Locale.ROOT, "%04d\n", bytes.length).getBytes(UTF_8));
      frames.writeBytes(bytes);
    }
    return frames.toByteArray();
  }

  static byte[] error(String text) {
    byte[] frame = of(text);
    frame[0] = '!';
    return frame;
  }

  static boolean isError(byte[] head) {
    return head[0] == '!';
  }

  /** Returns how many bytes follow a head. */
  static int length(byte[] head) throws NinepException {
    String text = new String(head, ISO_8859_1);
    if (!text.matches("[!0-9][0-9]{3}\n")) {
      throw new NinepException("not a record of Inferno's login");
    }
    int length = Integer.parseInt(text, isError(head) ? 1 : 0, HEAD - 1, 10);
    if (length > LONGEST) {
      throw NinepException.overLimit("bytes in a record of Inferno's login", LONGEST);
    }
    return length;
  }

  /** Returns the first so many records of a file. */
  static List<String> split(byte[] file, int count) throws NinepException {
    ByteBuffer rest = ByteBuffer.wrap(file);
    List<String> texts = new ArrayList<>();
    while (texts.size() < count) {
      texts.add(new String(take(rest, length(take(rest, HEAD))), UTF_8));
    }
    return texts;
  }

  private static byte[] take(ByteBuffer rest, int count) throws NinepException {
    if (rest.remaining() < count) {
      throw new NinepException("it ends too soon");
    }
    byte[] bytes = new byte[count];
    rest.get(bytes);
    return bytes;
  }
}
