package org.ninep.registry.internal.embedded;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Failures;
import org.ninep.registry.store.Stored;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The store's two files, which must agree. Used by one thread at a time. */
final class Folder implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Folder.class);
  private static final String SERVICES = "services.mv";

  private final Path path;
  private final String scheme;
  private final Ledger ledger;
  private @Nullable ServiceFile services;

  private Folder(Path path, String scheme, Ledger ledger) {
    this.path = path;
    this.scheme = scheme;
    this.ledger = ledger;
  }

  /** Locks a folder, which is made for its owner alone if it is missing. */
  static Folder open(Path path, String scheme) throws NinepException {
    try {
      if (!Files.isDirectory(path)) {
        Files.createDirectories(path);
        if (isPosix(path)) {
          Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rwx------"));
        }
        sync(requireNonNull(path.getParent()));
      }
      Path file = path.resolve("ledger");
      if (Files.exists(path.resolve(SERVICES)) && (!Files.exists(file) || Files.size(file) == 0)) {
        throw Ledger.damaged(file, "it is missing or empty");
      }
      return new Folder(path, scheme, Ledger.open(file));
    } catch (IOException e) {
      throw describe(path, e);
    }
  }

  /** Puts the names in a folder on disk, where the system has a way to. */
  static void sync(Path folder) throws IOException {
    if (isPosix(folder)) {
      try (FileChannel channel = FileChannel.open(folder)) {
        channel.force(true);
      }
    }
  }

  Path path() {
    return path;
  }

  /** Reads and checks the services, and writes nothing. */
  List<Stored> load() throws IOException {
    if (Files.exists(path.resolve(SERVICES))) {
      return services().load(ledger.commit());
    } else if (ledger.commit() > 0) {
      throw Ledger.damaged(path.resolve(SERVICES), "it is missing");
    }
    return List.of();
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
      sync(path);
    }
  }

  /** Writes and removes services, all or none, and syncs them. */
  void commit(Map<String, Optional<Stored>> changes) throws IOException {
    long commit = services().commit(changes);
    try {
      ledger.committed(commit);
    } catch (IOException e) {
      LOG.debug("commit {} is on disk, but not noted in the ledger", commit, e);
    }
  }

  /** Returns a failure as one line that names the place. */
  NinepException describe(Exception failure) {
    return describe(path, failure);
  }

  private static NinepException describe(Path path, Exception failure) {
    return failure instanceof IOException io && !(io instanceof NinepException)
        ? Failures.about(path, io)
        : NinepException.from(failure);
  }

  @Override
  public void close() throws IOException {
    try (ledger) {
      if (services != null) {
        services.close();
      }
    }
  }

  /** Made on first use, so that a registry that has never kept anything does not load H2. */
  private ServiceFile services() {
    if (services == null) {
      services = new ServiceFile(path.resolve(SERVICES), scheme);
    }
    return services;
  }

  private static boolean isPosix(Path path) {
    return path.getFileSystem().supportedFileAttributeViews().contains("posix");
  }
}
