package org.ninep.registry.internal.embedded;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.zip.CRC32;
import org.ninep.protocol.NinepException;

/**
 * The bytes of one log: a line of text, and then commits with consecutive numbers.
 *
 * <pre>
 * ninep-registry-log 2 SALT
 * mark[4] checksum[4] size[4] number[8] records[size]
 * </pre>
 *
 * @param salt goes into each checksum, so that neither a client's text nor a disk block of an
 *     earlier log can pass for a commit
 */
record LogFormat(String salt) {
  /** The most bytes in the first line. */
  static final int LINE = 64;

  /** The bytes of a commit that come before its records. */
  static final int HEAD = 20;

  /** What a commit starts with. UTF-8 text never has these bytes. */
  static final int MARK = 0xFFFE3950;

  static final int CHECKSUM_AT = 4;
  static final int SIZE_AT = 8;
  static final int NUMBER_AT = 12;

  private static final String MAGIC = "ninep-registry-log";

  static LogFormat fresh() {
    return new LogFormat(HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong()));
  }

  /** Reads the first line of a log. */
  static LogFormat parse(Path file, ByteBuffer start) throws NinepException {
    String text = ISO_8859_1.decode(start).toString();
    String[] words = text.substring(0, Math.max(0, text.indexOf('\n'))).split(" ", -1);
    try {
      if (words.length > 1 && words[0].equals(MAGIC)) {
        Ledger.checkFormat(file, Long.parseLong(words[1]));
      }
    } catch (NumberFormatException e) {
      throw Ledger.damaged(file, "not a log");
    }
    LogFormat format = new LogFormat(words[words.length - 1]);
    if (!text.startsWith(format.line())) {
      throw Ledger.damaged(file, "not a log");
    }
    return format;
  }

  String line() {
    return MAGIC + " " + Ledger.FORMAT + " " + salt + "\n";
  }

  ByteBuffer commit(long number, List<LogRecord> records) {
    int size = 0;
    for (LogRecord record : records) {
      size += record.size();
    }
    ByteBuffer commit = ByteBuffer.allocate(HEAD + size);
    commit.putInt(MARK).putInt(0).putInt(size).putLong(number);
    for (LogRecord record : records) {
      record.putIn(commit);
    }
    return commit.putInt(CHECKSUM_AT, checksum(commit.flip()));
  }

  /** Returns the checksum that a commit should have. It covers all that follows it. */
  int checksum(ByteBuffer commit) {
    CRC32 crc = new CRC32();
    crc.update(salt.getBytes(ISO_8859_1));
    crc.update(commit.slice(SIZE_AT, commit.limit() - SIZE_AT));
    return (int) crc.getValue();
  }
}
