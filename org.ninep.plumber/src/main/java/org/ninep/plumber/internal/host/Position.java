package org.ninep.plumber.internal.host;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ninep.plumber.internal.limits.PlumberLimits;
import org.ninep.plumber.internal.message.Text;
import org.ninep.plumber.internal.regexp.MachineCache;
import org.ninep.plumber.internal.regexp.Regexp;
import org.ninep.protocol.NinepException;

/** Where an address of acme's begins, for editors that count. Each is from 1, or 0 if unknown. */
record Position(int line, int column) {
  private static final Position NONE = new Position(0, 0);
  private static final Pattern LINE =
      Pattern.compile("([0-9]{1,9})(?![0-9])(?:-#0\\+#([0-9]{1,9})-#1)?");
  private static final Pattern OFFSET = Pattern.compile("#([0-9]{1,9})");
  private static final int MAX_FILE = 4 << 20;
  private static final int MAX_EXPRESSION = 1024;

  /** Takes a line, a line and a column, {@code #n}, {@code /regexp/} or {@code $}. It may block. */
  static Position of(String address, String file) {
    Matcher line = LINE.matcher(address);
    if (line.lookingAt()) {
      String column = line.group(2);
      return new Position(
          Integer.parseInt(line.group(1)), column == null ? 0 : Integer.parseInt(column));
    }
    Matcher offset = OFFSET.matcher(address);
    try {
      if (offset.lookingAt()) {
        return after(content(file), Integer.parseInt(offset.group(1)));
      } else if (address.equals("$")) {
        return after(content(file), Integer.MAX_VALUE);
      } else if (address.startsWith("/") && address.length() <= MAX_EXPRESSION) {
        return search(content(file), address);
      }
      return NONE;
    } catch (IOException | InvalidPathException e) {
      // The file is still worth opening, and the editor will say what is wrong with it.
      return NONE;
    }
  }

  private static Text content(String file) throws IOException {
    Path path = Path.of(file);
    // A served file whose reads wait, such as a port, looks like an empty one.
    if (!Files.isRegularFile(path) || Files.size(path) == 0) {
      throw new IOException("not a plain file");
    }
    try (InputStream in = Files.newInputStream(path)) {
      return Text.of(in.readNBytes(MAX_FILE));
    }
  }

  private static Position after(Text text, int characters) {
    int line = 1;
    int column = 1;
    for (int at = 0, n = 0; at < text.length() && n < characters; n++) {
      boolean newline = text.at(at) == '\n';
      line += newline ? 1 : 0;
      column = newline ? 1 : column + 1;
      at += Text.width(text.runeAt(at));
    }
    return new Position(line, column);
  }

  private static Position search(Text text, String address) throws NinepException {
    int close = 1;
    while (close < address.length() && address.charAt(close) != '/') {
      close += address.charAt(close) == '\\' ? 2 : 1;
    }
    String source = ".*(" + address.substring(1, Math.min(close, address.length())) + ").*";
    Regexp regexp = Regexp.compile(source, PlumberLimits.NESTING, new MachineCache(4 << 20));
    for (int start = 0, end = 0, line = 1; start < text.length(); start = ++end, line++) {
      while (end < text.length() && text.at(end) != '\n') {
        end++;
      }
      if (regexp.matchAll(text.slice(start, end)) != null) {
        return new Position(line, 0);
      }
    }
    return NONE;
  }
}
