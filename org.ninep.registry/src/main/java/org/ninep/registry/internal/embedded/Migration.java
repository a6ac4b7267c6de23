package org.ninep.registry.internal.embedded;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.ninep.registry.store.Stored;
import org.slf4j.LoggerFactory;

/**
 * Takes a folder from format 1 to format 2. The write of the ledger decides: until then the old
 * files are untouched and the next start begins again, and from then on the log is whole.
 */
record Migration(Path folder, Disk disk, Ledger ledger) {
  static final String OLD_FILE = "services.mv";

  private static final String ASIDE = "format1";

  /** Writes the log, and then the ledger. A folder that is refused is left as it was. */
  void convert() throws IOException {
    Path old = folder.resolve(OLD_FILE);
    Path logFile = folder.resolve(ServiceLog.NAME);
    if (!Files.exists(old)) {
      if (ledger.commit() > 0 || Files.exists(logFile)) {
        throw Ledger.damaged(old, "it is missing");
      }
      ledger.upgrade(0);
      return;
    }
    List<Stored> services = Format1.read(old, ledger.commit());
    copyLedgerAside();
    ServiceLog.Source records =
        sink -> {
          for (Stored service : services) {
            sink.accept(LogRecord.of(service.name(), service));
          }
        };
    try (ServiceLog log = ServiceLog.create(logFile, disk, 0, records)) {
      log.sync();
      ledger.upgrade(log.lastCommit());
    }
    LoggerFactory.getLogger(Migration.class)
        .warn(
            "{} now has format 2, with all its services ({}); the old files are in {}",
            folder,
            services.size(),
            ASIDE);
  }

  /** Takes the last step, which a start that was cut short may have left undone. */
  void putOldFileAside() throws IOException {
    if (Files.exists(folder.resolve(OLD_FILE))) {
      // The ledger's new format must be on disk before the file that the old one needs goes.
      ledger.reserve(ledger.version());
      Path aside = Files.createDirectories(folder.resolve(ASIDE));
      Files.move(folder.resolve(OLD_FILE), aside.resolve(OLD_FILE), ATOMIC_MOVE);
      disk.syncNames(aside);
      disk.syncNames(folder);
    }
  }

  private void copyLedgerAside() throws IOException {
    Path aside = Files.createDirectories(folder.resolve(ASIDE));
    Path copy = aside.resolve(Ledger.NAME);
    try (FileChannel file = FileChannel.open(copy, CREATE, TRUNCATE_EXISTING, WRITE)) {
      disk.write(file, ledger.contents(), 0);
      disk.sync(copy, file);
    }
    disk.syncNames(aside);
  }
}
