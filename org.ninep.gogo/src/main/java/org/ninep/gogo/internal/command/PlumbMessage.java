package org.ninep.gogo.internal.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ninep.gogo.internal.io.Console;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;

/**
 * A message of plumb(7), as it travels.
 *
 * @param header its src, dst, wdir, type and attr lines
 * @param data its data
 */
@SuppressWarnings("ArrayRecordComponent") // Messages are never compared.
record PlumbMessage(List<String> header, byte[] data) {
  private static final List<String> FIELDS = List.of("src", "dst", "wdir", "type", "attr");

  /** Reads a message; null at the end of the file. */
  static @Nullable PlumbMessage read(InputStream in) throws IOException {
    List<String> lines = new ArrayList<>();
    while (lines.size() <= FIELDS.size()) {
      String line = Console.readLine(in);
      if (line == null && lines.isEmpty()) {
        return null;
      } else if (line == null) {
        throw new IOException("a message ends in its header");
      }
      lines.add(line);
    }
    String length = lines.remove(FIELDS.size()).strip();
    if (!length.matches("[0-9]{1,9}")) {
      throw new IOException("a message has the bad length " + Printable.excerpt(length));
    }
    byte[] data = in.readNBytes(Integer.parseInt(length));
    if (data.length < Integer.parseInt(length)) {
      throw new IOException("a message ends in its data");
    }
    return new PlumbMessage(lines, data);
  }

  /** Returns the bytes to write. */
  byte[] pack() throws NinepException {
    for (int i = 0; i < FIELDS.size(); i++) {
      if (header.get(i).indexOf('\n') >= 0) {
        throw new NinepException(
            "a newline in " + FIELDS.get(i) + " " + Printable.excerpt(header.get(i)));
      }
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.writeBytes((String.join("\n", header) + "\n" + data.length + "\n").getBytes(UTF_8));
    bytes.writeBytes(data);
    return bytes.toByteArray();
  }
}
