package org.ninep.protocol.text;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;

/**
 * Turns a file into lines, however an editor saved it.
 *
 * <p>UTF-16 and UTF-32 are known by a byte-order mark, or by the zero bytes of a first character
 * from Latin-1. Otherwise a line is UTF-8 if it can be, and Windows-1252 if no part of it is. Lines
 * end with LF, CR LF or CR. An instance takes a file in pieces, split anywhere, from one thread at
 * a time.
 */
public final class SavedText {
  private static final Charset WINDOWS = Charset.forName("windows-1252");
  private static final char BYTE_ORDER_MARK = 0xfeff;
  private static final char REPLACEMENT = 0xfffd;
  private static final String DOS_END_OF_FILE = "\032";
  private static final int PIECE_BYTES = 1 << 16;

  private final String name;
  private final @Nullable Consumer<String> problems;
  private byte[] buffer = new byte[0];
  private int size;
  private int scanned;
  private @Nullable Encoding encoding;
  private boolean afterReturn;
  private int lineNumber;

  /** Starts a file, which errors will call {@code name}. */
  public SavedText(String name) {
    this(name, null);
  }

  private SavedText(String name, @Nullable Consumer<String> problems) {
    this.name = name;
    this.problems = problems;
  }

  /** Returns the lines of a whole file. */
  public static List<String> lines(String name, byte[] content) throws NinepException {
    return new SavedText(name).take(content, true);
  }

  /**
   * Gives the lines of a whole file to {@code action} one at a time, so that they need not all be
   * in memory. Lines that are not text are treated as by {@link #read(Path, FileLimit, Consumer)}.
   */
  public static void forEachLine(
      String name, byte[] content, Consumer<String> problems, LineAction action)
      throws NinepException {
    SavedText text = new SavedText(name, problems);
    int start = 0;
    do {
      int end = start + Math.min(PIECE_BYTES, content.length - start);
      for (String line :
          text.take(Arrays.copyOfRange(content, start, end), end == content.length)) {
        action.accept(line);
      }
      start = end;
    } while (start < content.length);
  }

  /** Takes the lines of a file, in order. */
  @FunctionalInterface
  public interface LineAction {
    /** Takes one line, or throws to end the reading. */
    void accept(String line) throws NinepException;
  }

  /** Returns the lines of a file on disk, which may take up to an eighth of the heap. */
  public static List<String> read(Path file) throws NinepException {
    return read(file, heapLimit());
  }

  /** Returns the lines of a file on disk. An error names the file and the cause. */
  public static List<String> read(Path file, FileLimit limit) throws NinepException {
    return lines(file.toString(), limit.read(file));
  }

  /** As {@link #read(Path, FileLimit, Consumer)}, for a file of up to an eighth of the heap. */
  public static List<String> read(Path file, Consumer<String> problems) throws NinepException {
    return read(file, heapLimit(), problems);
  }

  /**
   * Returns the lines of a file on disk, even if some are not text. In place of each of those is
   * its first character and a NUL, so that {@link Attrdb#parse} can tell what it belonged to.
   *
   * @param problems is told of each such line, as {@code file:line: cause}
   */
  public static List<String> read(Path file, FileLimit limit, Consumer<String> problems)
      throws NinepException {
    List<String> lines = new ArrayList<>();
    forEachLine(file.toString(), limit.read(file), problems, lines::add);
    return lines;
  }

  private static FileLimit heapLimit() {
    return new FileLimit("an eighth of the heap", Runtime.getRuntime().maxMemory() / 8);
  }

  /** Returns whether a line is in place of one that was not text. */
  static boolean isStandIn(String line) {
    return line.length() == 2 && line.charAt(1) == 0;
  }

  /** Takes the next piece, and returns the lines that it completes. */
  public List<String> add(byte[] piece) throws NinepException {
    return take(piece, false);
  }

  /** Returns the lines that are left at the end of the file. */
  public List<String> finish() throws NinepException {
    return take(new byte[0], true);
  }

  private List<String> take(byte[] piece, boolean last) throws NinepException {
    if (size + piece.length > buffer.length) {
      buffer = Arrays.copyOf(buffer, Math.max(size + piece.length, 2 * size));
    }
    System.arraycopy(piece, 0, buffer, size, piece.length);
    size += piece.length;
    List<String> lines = new ArrayList<>();
    if (encoding == null) {
      if (!last && Encoding.needsMore(buffer, size)) {
        return lines;
      }
      encoding = Encoding.of(buffer, size);
    }
    int start = 0;
    for (; scanned + encoding.width <= size; scanned += encoding.width) {
      int unit = encoding.unit(buffer, scanned);
      if (unit == '\r' || unit == '\n') {
        if (unit == '\r' || !afterReturn) {
          lines.add(decode(encoding, start, scanned));
        }
        start = scanned + encoding.width;
      }
      afterReturn = unit == '\r';
    }
    if (last && start < size) {
      String line = decode(encoding, start, size);
      lines.add(line.endsWith(DOS_END_OF_FILE) ? line.substring(0, line.length() - 1) : line);
      start = size;
      scanned = size;
    }
    System.arraycopy(buffer, start, buffer, 0, size - start);
    size -= start;
    scanned -= start;
    return lines;
  }

  private String decode(Encoding from, int start, int end) throws NinepException {
    lineNumber++;
    if (start == end) {
      return "";
    }
    Charset charset = Charset.forName(from.charset);
    String line = new String(buffer, start, end - start, charset);
    if (line.indexOf(REPLACEMENT) >= 0) {
      try {
        line = charset.newDecoder().decode(ByteBuffer.wrap(buffer, start, end - start)).toString();
      } catch (CharacterCodingException e) {
        // A line that is partly UTF-8 is damaged, or in some other code page: no guess is safe.
        boolean partlyUtf8 = line.chars().anyMatch(c -> c > 0x7f && c != REPLACEMENT);
        String guess = new String(buffer, start, end - start, WINDOWS);
        if (from != Encoding.BYTES || partlyUtf8 || guess.indexOf(REPLACEMENT) >= 0) {
          return bad(line, "not valid " + from.charset + "; save the file as UTF-8");
        }
        line = guess;
      }
    }
    if (line.indexOf(0) >= 0) {
      return bad(line, "NUL character; save the file as UTF-8 text");
    }
    return unmarked(line);
  }

  /** Files that were joined end to end have a mark at the start of each part. */
  private static String unmarked(String line) {
    return !line.isEmpty() && line.charAt(0) == BYTE_ORDER_MARK ? line.substring(1) : line;
  }

  private String bad(String line, String cause) throws NinepException {
    String problem = name + ":" + lineNumber + ": " + cause;
    if (problems == null) {
      throw new NinepException(problem);
    }
    problems.accept(problem);
    return unmarked(line).charAt(0) + "\0";
  }

  private enum Encoding {
    BYTES("UTF-8", 1, false),
    UTF_16LE("UTF-16LE", 2, false),
    UTF_16BE("UTF-16BE", 2, true),
    UTF_32LE("UTF-32LE", 4, false),
    UTF_32BE("UTF-32BE", 4, true);

    private final String charset;
    private final int width;
    private final boolean bigEndian;

    Encoding(String charset, int width, boolean bigEndian) {
      this.charset = charset;
      this.width = width;
      this.bigEndian = bigEndian;
    }

    /** Two bytes decide, unless they could be the start of UTF-32. */
    static boolean needsMore(byte[] head, int size) {
      return size < 2 || (size < 4 && (head[1] == 0 || UTF_16LE.unit(head, 0) == BYTE_ORDER_MARK));
    }

    static Encoding of(byte[] head, int size) {
      for (Encoding wide : List.of(UTF_32LE, UTF_32BE, UTF_16LE, UTF_16BE)) {
        int first = size < wide.width ? 0 : wide.unit(head, 0);
        if (first == BYTE_ORDER_MARK || (first > 0 && first <= 0xff)) {
          return wide;
        }
      }
      return BYTES;
    }

    int unit(byte[] bytes, int at) {
      int unit = 0;
      for (int i = 0; i < width; i++) {
        unit = (unit << 8) | (bytes[at + (bigEndian ? i : width - 1 - i)] & 0xff);
      }
      return unit;
    }
  }
}
