package org.ninep.registry.internal.embedded;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Failures;
import org.ninep.registry.store.Stored;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The store's two files, which must agree. Used by one thread at a time. */
final class StoreFolder implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(StoreFolder.class);

  private final Path path;
  private final Path logFile;
  private final Disk disk;
  private final Ledger ledger;

  /** Made by the first commit. */
  private @Nullable ServiceLog log;

  private StoreFolder(Path path, Disk disk, Ledger ledger) {
    this.path = path;
    this.disk = disk;
    this.ledger = ledger;
    logFile = path.resolve(ServiceLog.NAME);
  }

  /** Locks a folder, which is made for its owner alone if it is missing. */
  static StoreFolder open(Path path, Disk disk) throws NinepException {
    try {
      if (!Files.isDirectory(path)) {
        create(path, disk);
      }
      Path file = path.resolve(Ledger.NAME);
      if (!Files.exists(file) && hasServices(path)) {
        throw Ledger.damaged(file, "it is missing");
      }
      return new StoreFolder(path, disk, Ledger.open(file, disk));
    } catch (IOException e) {
      throw describe(path, e);
    }
  }

  /** Returns the services, oldest first. A folder of format 1 is migrated. */
  List<Stored> load() throws IOException {
    if (ledger.version() < 0 && hasServices(path)) {
      throw Ledger.damaged(path.resolve(Ledger.NAME), "it is empty");
    }
    Migration migration = new Migration(path, disk, ledger);
    if (ledger.format() < Ledger.FORMAT) {
      migration.convert();
    }
    List<Stored> services = new ArrayList<>();
    if (Files.exists(logFile)) {
      log = ServiceLog.open(logFile, disk, ledger.commit(), each -> services.add(each.service()));
      ledger.committed(log.lastCommit());
      migration.putOldFileAside();
    } else if (ledger.commit() > 0 || hasServices(path)) {
      throw Ledger.damaged(logFile, "it is missing");
    }
    services.sort(Comparator.comparingLong(Stored::serial));
    return services;
  }

  /** Returns a version that the registry has not passed, or -1 in a new folder. */
  long reserved() {
    return ledger.version();
  }

  /** Puts a version on disk. */
  void reserve(long version) throws IOException {
    boolean first = reserved() < 0;
    ledger.reserve(version);
    if (first) {
      disk.syncNames(path);
    }
  }

  /** Writes and removes services, all or none, and syncs them. */
  void commit(List<LogRecord> records) throws IOException {
    log().append(records);
    try {
      ledger.committed(log().lastCommit());
    } catch (IOException e) {
      LOG.debug("a commit is on disk, but not noted in the ledger", e);
    }
  }

  /** Fails unless both files can be written. */
  void checkWritable() throws IOException {
    ledger.reserve(reserved());
    log().checkWritable();
  }

  /** Replaces the log by a snapshot, if it is twice as long as one and {@code slack} bytes more. */
  void compact(long slack) {
    ServiceLog old = log;
    if (old != null && old.hasOutgrown(slack)) {
      try {
        log = old.compact();
        old.close();
      } catch (IOException | RuntimeException | OutOfMemoryError e) {
        LOG.warn("cannot compact the registry's store: {}", describe(e).getMessage());
      }
    }
  }

  /** Returns a failure as one line that names the place. */
  NinepException describe(Throwable failure) {
    return describe(path, failure);
  }

  private static NinepException describe(Path path, Throwable failure) {
    if (failure instanceof FileSystemException named && named.getFile() != null) {
      return Failures.about(Path.of(named.getFile()), named);
    }
    return failure instanceof IOException io && !(io instanceof NinepException)
        ? Failures.about(path, io)
        : NinepException.from(failure);
  }

  @Override
  public void close() throws IOException {
    try (ledger) {
      if (log != null) {
        log.close();
      }
    }
  }

  private ServiceLog log() throws IOException {
    if (log == null) {
      syncPath();
      log = ServiceLog.create(logFile, disk, 0, nothing -> {});
    }
    return log;
  }

  /** The folders above may be new too. One that cannot be synced is hardly among those. */
  private void syncPath() {
    for (Path above = path.getParent(); above != null; above = above.getParent()) {
      try {
        disk.syncNames(above);
      } catch (IOException e) {
        LOG.debug("cannot sync {}", above, e);
      }
    }
  }

  private static void create(Path path, Disk disk) throws IOException {
    Files.createDirectories(path);
    if (Disk.isPosix(path)) {
      Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rwx------"));
    }
    disk.syncNames(requireNonNull(path.getParent()));
  }

  private static boolean hasServices(Path path) {
    return Files.exists(path.resolve(ServiceLog.NAME))
        || Files.exists(path.resolve(Migration.OLD_FILE));
  }
}
