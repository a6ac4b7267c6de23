package org.ninep.registry.internal.embedded;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The file {@code services.log}: a snapshot of the services, and then each later commit. Used by
 * one thread at a time, which must not be interrupted.
 */
final class ServiceLog implements AutoCloseable {
  static final String NAME = "services.log";

  private static final Logger LOG = LoggerFactory.getLogger(ServiceLog.class);

  /** Zeros written ahead of the commits. A sync that need not record a new size is faster. */
  private static final int PADDING = 64 << 10;

  private static final int SNAPSHOT_COMMIT = 256 << 10;

  private final Path path;
  private final Disk disk;
  private final FileChannel file;
  private final LogFormat format;
  private long last;
  private long end;
  private long size;
  private long snapshotSize;

  /** Whether the file's name is known to be on disk. */
  private boolean named;

  /** Whether a commit that failed may still be in the file. */
  private boolean spoiled;

  /** Gives the records of a snapshot. */
  interface Source {
    void forEach(LogReader.Sink sink) throws IOException;
  }

  private ServiceLog(Path path, Disk disk, FileChannel file, LogFormat format, long last) {
    this.path = path;
    this.disk = disk;
    this.file = file;
    this.format = format;
    this.last = last;
  }

  /** Checks a log and gives each service in it, without changing the file. */
  static ServiceLog open(Path path, Disk disk, long leastCommit, LogReader.Sink services)
      throws IOException {
    FileChannel file = FileChannel.open(path, READ, WRITE);
    try {
      LogReader reader = new LogReader(path, file, leastCommit);
      ServiceLog log = new ServiceLog(path, disk, file, reader.format(), reader.lastCommit());
      log.end = reader.end();
      log.size = file.size();
      reader.forEachLive(
          record -> {
            log.snapshotSize += record.size();
            services.accept(record);
          });
      if (log.last > leastCommit) {
        // A process that was killed may have left its last commit in the kernel's memory only.
        log.sync();
      }
      return log;
    } catch (IOException | RuntimeException e) {
      file.close();
      throw e;
    }
  }

  /**
   * Writes a snapshot under another name, and puts it in the log's place once it is on disk.
   *
   * @param lastCommit the number after which its commits go on
   */
  static ServiceLog create(Path path, Disk disk, long lastCommit, Source records)
      throws IOException {
    Path draft = path.resolveSibling(NAME + ".new");
    FileChannel file = FileChannel.open(draft, CREATE, TRUNCATE_EXISTING, READ, WRITE);
    try {
      ServiceLog log = new ServiceLog(path, disk, file, LogFormat.fresh(), lastCommit);
      log.writeSnapshot(records);
      disk.sync(draft, file);
      Files.move(draft, path, ATOMIC_MOVE);
      return log;
    } catch (IOException | RuntimeException | Error e) {
      file.close();
      Files.deleteIfExists(draft);
      throw e;
    }
  }

  long lastCommit() {
    return last;
  }

  /** Adds records, all or none, and syncs them. */
  void append(List<LogRecord> records) throws IOException {
    dropSpoiled();
    ByteBuffer commit = format.commit(last + 1, records);
    long after = end + commit.remaining();
    try {
      spoiled = true;
      disk.write(file, commit, end);
      if (after > size) {
        padIfPossible(after);
      }
      sync();
      spoiled = false;
    } catch (IOException e) {
      try {
        dropSpoiled();
      } catch (IOException again) {
        e.addSuppressed(again);
      }
      throw e;
    }
    end = after;
    last++;
  }

  /** Fails unless there is room for more commits, and the disk takes them. */
  void checkWritable() throws IOException {
    dropSpoiled();
    pad(end);
    sync();
  }

  /** Puts the commits and the file's name on disk. */
  void sync() throws IOException {
    disk.sync(path, file);
    if (!named) {
      disk.syncNames(requireNonNull(path.getParent()));
      named = true;
    }
  }

  /** Returns whether the log has grown to twice its snapshot, and so many bytes more. */
  boolean hasOutgrown(long slack) {
    return end > 2 * snapshotSize + slack;
  }

  /** Returns a new log of only the present services. If this throws, the old one is still good. */
  ServiceLog compact() throws IOException {
    snapshotSize = end; // After a failure, the next attempt waits until the log has doubled.
    dropSpoiled();
    return create(path, disk, last, new LogReader(path, file, last)::forEachLive);
  }

  @Override
  public void close() throws IOException {
    try (file) {
      dropSpoiled();
    }
  }

  private void writeSnapshot(Source source) throws IOException {
    write(ISO_8859_1.encode(format.line()));
    List<LogRecord> pending = new ArrayList<>();
    source.forEach(
        record -> {
          // A copy, since a record that was read keeps all the bytes that were read with it.
          ByteBuffer copy = ByteBuffer.allocate(record.size());
          record.putIn(copy);
          pending.add(LogRecord.take(copy.flip()));
          snapshotSize += record.size();
          if (snapshotSize - end > SNAPSHOT_COMMIT) {
            write(format.commit(++last, pending));
            pending.clear();
          }
        });
    write(format.commit(++last, pending));
    // With this after it, no part of the snapshot can be taken for a commit that was cut short.
    write(format.commit(++last, List.of()));
  }

  private void write(ByteBuffer bytes) throws IOException {
    int count = bytes.remaining();
    disk.write(file, bytes, end);
    end += count;
    size = end;
  }

  private void pad(long from) throws IOException {
    disk.write(file, ByteBuffer.allocate(PADDING), from);
    size = from + PADDING;
  }

  private void padIfPossible(long from) {
    try {
      pad(from);
    } catch (IOException e) {
      LOG.debug("{} has room for a commit, but not for padding", path, e);
    }
  }

  private void dropSpoiled() throws IOException {
    if (spoiled) {
      file.truncate(end);
      size = end;
      disk.sync(path, file);
      spoiled = false;
    }
  }
}
