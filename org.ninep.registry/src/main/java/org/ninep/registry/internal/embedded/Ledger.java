package org.ninep.registry.internal.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.zip.CRC32;
import org.ninep.protocol.NinepException;

/**
 * The file {@code ledger}: one line with the format, a version that the registry has not passed,
 * and the number of the last commit of services. Whoever has it locked owns the folder.
 *
 * <p>The line fits a sector and is overwritten in place, so it is never half written and needs no
 * free space. Used by one thread at a time.
 */
final class Ledger implements AutoCloseable {
  static final String NAME = "ledger";
  static final int FORMAT = 2;

  private static final String MAGIC = "ninep-registry";
  private static final int SECTOR = 512;

  private final Path file;
  private final FileChannel data;
  private final Disk disk;
  private long format = FORMAT;
  private long version = -1;
  private long commit;

  private Ledger(Path file, FileChannel data, Disk disk) {
    this.file = file;
    this.data = data;
    this.disk = disk;
  }

  /** Locks and reads a ledger, which is made empty if it is missing. */
  static Ledger open(Path file, Disk disk) throws IOException {
    Ledger ledger = new Ledger(file, FileChannel.open(file, CREATE, READ, WRITE), disk);
    try {
      ledger.lock();
      ledger.read();
      return ledger;
    } catch (IOException e) {
      ledger.close();
      throw e;
    }
  }

  static NinepException damaged(Path file, String cause) {
    return new NinepException(
        file + " is damaged (" + cause + "): restore its folder, or move that away to start empty",
        NinepException.EIO);
  }

  static void checkFormat(Path file, long format) throws NinepException {
    if (format > FORMAT) {
      throw new NinepException(
          file + " has format " + format + ", from a newer ninep; this one reads " + FORMAT);
    }
  }

  /** Returns a text with its checksum before it. */
  static String seal(String text) {
    CRC32 crc = new CRC32();
    crc.update(text.getBytes(UTF_8));
    return HexFormat.of().toHexDigits((int) crc.getValue()) + " " + text;
  }

  /** Returns the text that was sealed, if it is intact. */
  static String unseal(Path file, String sealed) throws NinepException {
    String text = sealed.substring(sealed.indexOf(' ') + 1);
    if (!seal(text).equals(sealed)) {
      throw damaged(file, "wrong checksum");
    }
    return text;
  }

  /** Returns the format of the whole folder. */
  long format() {
    return format;
  }

  /** Returns a version that the registry has not passed, or -1 in a new folder. */
  long version() {
    return version;
  }

  /** Returns the number of a commit that is known to be on disk. */
  long commit() {
    return commit;
  }

  /** Returns what the file holds. Reading it through another channel would release the lock. */
  ByteBuffer contents() {
    return line(format, version, commit);
  }

  /** Puts a version on disk. */
  void reserve(long highest) throws IOException {
    disk.write(data, line(format, highest, commit), 0);
    disk.sync(file, data);
    version = highest;
  }

  /** Notes a commit. A crash may undo that, which only makes the check at the next start weaker. */
  void committed(long number) throws IOException {
    disk.write(data, line(format, version, number), 0);
    commit = number;
  }

  /** Makes the present format the folder's, in one step. */
  void upgrade(long lastCommit) throws IOException {
    format = FORMAT;
    commit = lastCommit;
    reserve(version);
  }

  @Override
  public void close() throws IOException {
    data.close();
  }

  private void lock() throws IOException {
    try {
      if (data.tryLock() != null) {
        return;
      }
    } catch (OverlappingFileLockException e) {
      throw new NinepException(file.getParent() + " is in use by another registry in this process");
    }
    throw new NinepException(file.getParent() + " is in use by another process");
  }

  private void read() throws IOException {
    // A crash during the very first write may leave zeros, which trim() takes for white space.
    String line = UTF_8.decode(Disk.read(data, 0, SECTOR)).toString().trim();
    if (line.isEmpty()) {
      return;
    }
    String[] head = line.split(" ", 3);
    if (head.length < 3 || !head[0].equals(MAGIC)) {
      throw damaged(file, "not a ledger");
    }
    try {
      format = Long.parseLong(head[1]);
      checkFormat(file, format);
      String[] numbers = unseal(file, head[2]).split(" ", 2);
      version = Long.parseLong(numbers[0]);
      commit = Long.parseLong(numbers[numbers.length - 1]);
    } catch (NumberFormatException e) {
      throw damaged(file, "not a ledger");
    }
  }

  private static ByteBuffer line(long format, long version, long commit) {
    String line = MAGIC + " " + format + " " + seal(padded(version) + " " + padded(commit)) + "\n";
    return ByteBuffer.wrap(line.getBytes(UTF_8));
  }

  private static String padded(long number) {
    String digits = Long.toString(number);
    return "0".repeat(19 - digits.length()) + digits;
  }
}
