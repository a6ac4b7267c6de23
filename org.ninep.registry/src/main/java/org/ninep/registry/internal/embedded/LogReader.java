package org.ninep.registry.internal.embedded;

import static org.ninep.registry.internal.embedded.LogFormat.CHECKSUM_AT;
import static org.ninep.registry.internal.embedded.LogFormat.HEAD;
import static org.ninep.registry.internal.embedded.LogFormat.MARK;
import static org.ninep.registry.internal.embedded.LogFormat.NUMBER_AT;
import static org.ninep.registry.internal.embedded.LogFormat.SIZE_AT;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Checks a log, and finds the records that no later one has replaced. It goes through the file
 * twice, so that it need keep only the names in memory. Used by one thread.
 */
final class LogReader {
  private static final int WINDOW = 64 << 10;

  /** A damaged size must not exhaust the heap before the checksum can show that it is damaged. */
  private static final long LARGEST_COMMIT =
      Math.min(1 << 30, Runtime.getRuntime().maxMemory() / 2);

  private final Path path;
  private final FileChannel file;
  private final long size;
  private final LogFormat format;

  /** For each record, in the order of the file, whether it is a service's present state. */
  private final BitSet live = new BitSet();

  private ByteBuffer window = ByteBuffer.allocate(0);
  private long windowAt;
  private long end;
  private long last;

  /** Takes records one at a time. */
  interface Sink {
    void accept(LogRecord record) throws IOException;
  }

  /**
   * Reads up to the first commit that is not whole, which a crash may have left unfinished.
   *
   * @param leastCommit the number of a commit that is known to have been on disk
   * @throws IOException if a commit that was finished is not whole
   */
  LogReader(Path path, FileChannel file, long leastCommit) throws IOException {
    this.path = path;
    this.file = file;
    size = file.size();
    format = LogFormat.parse(path, Disk.read(file, 0, LogFormat.LINE));
    findLive();
    if (last == 0) {
      throw Ledger.damaged(path, "its first commit is not whole");
    } else if (last < leastCommit || hasLaterCommit()) {
      throw Ledger.damaged(path, "commit " + (last + 1) + ", at byte " + end + ", is not whole");
    }
  }

  LogFormat format() {
    return format;
  }

  /** Returns where the next commit goes. */
  long end() {
    return end;
  }

  long lastCommit() {
    return last;
  }

  /** Gives the present state of each service. */
  void forEachLive(Sink sink) throws IOException {
    int index = 0;
    for (long at = format.line().length(); at < end; ) {
      ByteBuffer commit = commitAt(at);
      if (commit == null) {
        throw Ledger.damaged(path, "it changed while it was read");
      }
      while (commit.hasRemaining()) {
        LogRecord record = LogRecord.take(commit);
        if (live.get(index++)) {
          sink.accept(record);
        }
      }
      at += commit.limit();
    }
  }

  private void findLive() throws IOException {
    Map<String, Integer> latest = new HashMap<>();
    int index = 0;
    end = format.line().length();
    ByteBuffer commit = commitAt(end);
    while (commit != null && (last == 0 || commit.getLong(NUMBER_AT) == last + 1)) {
      for (; commit.hasRemaining(); index++) {
        LogRecord record = LogRecord.take(commit);
        if (record.isRemoval()) {
          latest.remove(record.key());
        } else {
          latest.put(record.key(), index);
        }
      }
      last = commit.getLong(NUMBER_AT);
      end += commit.limit();
      commit = commitAt(end);
    }
    for (int each : latest.values()) {
      live.set(each);
    }
  }

  /** A commit is begun only once the one before is on disk, so no crash leaves one after a gap. */
  private boolean hasLaterCommit() throws IOException {
    for (long from = end; from < size; from += WINDOW) {
      byte[] bytes = Disk.read(file, from, WINDOW).array();
      for (int i = 0; i < bytes.length; i++) {
        ByteBuffer commit = bytes[i] == (byte) (MARK >> 24) ? commitAt(from + i) : null;
        if (commit != null && commit.getLong(NUMBER_AT) > last) {
          return true;
        }
      }
    }
    return false;
  }

  /** Returns the commit that starts at a place, positioned at its records, if it is whole. */
  private @Nullable ByteBuffer commitAt(long at) throws IOException {
    if (at + HEAD > size) {
      return null;
    }
    ByteBuffer head = bytes(at, HEAD);
    long length = HEAD + Integer.toUnsignedLong(head.getInt(SIZE_AT));
    if (head.getInt(0) != MARK || length > Math.min(size - at, LARGEST_COMMIT)) {
      return null;
    }
    ByteBuffer commit = bytes(at, (int) length);
    return commit.getInt(CHECKSUM_AT) == format.checksum(commit) ? commit.position(HEAD) : null;
  }

  private ByteBuffer bytes(long at, int count) throws IOException {
    if (at < windowAt || at + count > windowAt + window.limit()) {
      window = Disk.read(file, at, Math.max(count, WINDOW));
      windowAt = at;
    }
    return window.slice((int) (at - windowAt), count);
  }
}
