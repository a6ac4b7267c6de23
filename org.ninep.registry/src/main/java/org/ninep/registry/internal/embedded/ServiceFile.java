package org.ninep.registry.internal.embedded;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.h2.mvstore.DataUtils;
import org.h2.mvstore.MVMap;
import org.h2.mvstore.MVStore;
import org.h2.mvstore.MVStoreException;
import org.h2.mvstore.SingleFileStore;
import org.h2.mvstore.type.StringDataType;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;
import org.ninep.registry.store.Stored;

/**
 * The MVStore that holds the services, and the only class that touches H2. Used by one thread at a
 * time, which must not be interrupted.
 *
 * <p>MVStore does not check what its pages hold, and falls back silently to an older commit when
 * the last one is unreadable. So each service has a checksum, and each commit has a number that the
 * {@link Ledger} vouches for.
 */
final class ServiceFile implements AutoCloseable {
  private static final String SERVICES = "services";
  private static final String ABOUT = "about";
  private static final String FORMAT = "format";
  private static final String COMMIT = "commit";
  private static final String COUNT = "count";
  private static final int CACHE_MIB = 2;
  private static final int COMPACT_EVERY = 256;
  private static final int COMPACT_BELOW_PERCENT = 50;
  private static final int COMPACT_BYTES = 1 << 20;

  private final Path file;
  private final String scheme;

  /** What a failed commit may have overwritten, by name. The next commit puts it back. */
  private final Map<String, Optional<String>> undo = new HashMap<>();

  private @Nullable MVStore store;
  private long commit;

  /** {@code scheme} is the prefix that picks one of H2's file systems; empty is the host's. */
  ServiceFile(Path file, String scheme) {
    this.file = file;
    this.scheme = scheme;
  }

  /** Reads and checks every service, oldest first, without writing to the file. */
  List<Stored> load(long leastCommit) throws IOException {
    if (Files.size(file) == 0) {
      throw Ledger.damaged(file, "it is empty");
    }
    commit = leastCommit;
    // An MVStore that fails to open a file of its own may leave it open, and locked.
    SingleFileStore source = new SingleFileStore(new HashMap<>(Map.of("cacheSize", CACHE_MIB)));
    try {
      source.open(scheme + file, true, null);
      MVStore reader = new MVStore.Builder().fileStore(source).autoCommitDisabled().open();
      Map<String, String> about = map(reader, ABOUT);
      if (!about.containsKey(FORMAT)) {
        throw Ledger.damaged(file, "no commit in it is whole");
      }
      Ledger.checkFormat(file, Long.parseLong(about.get(FORMAT)));
      checkCommit(about);
      List<Stored> services = new ArrayList<>();
      for (Map.Entry<String, String> entry : map(reader, SERVICES).entrySet()) {
        Stored service = Stored.decode(Ledger.unseal(file, entry.getValue()));
        if (!service.name().equals(entry.getKey())) {
          throw Ledger.damaged(file, "a service is filed under the wrong name");
        }
        services.add(service);
      }
      if (!Integer.toString(services.size()).equals(about.get(COUNT))) {
        throw Ledger.damaged(file, "services are missing");
      }
      services.sort(Comparator.comparingLong(Stored::serial));
      return services;
    } catch (RuntimeException | AssertionError e) {
      if (e instanceof MVStoreException h2 && h2.getErrorCode() == DataUtils.ERROR_FILE_LOCKED) {
        throw new NinepException(file + " is in use by another process");
      }
      throw Ledger.damaged(file, Printable.excerpt(cause(e)));
    } finally {
      source.close();
    }
  }

  /**
   * Writes and removes services, all or none, and syncs them.
   *
   * @return the number of the commit
   */
  long commit(Map<String, Optional<Stored>> changes) throws IOException {
    try {
      MVStore open = open();
      MVMap<String, String> services = map(open, SERVICES);
      undo.forEach((name, value) -> put(services, name, value));
      changes.forEach(
          (name, service) -> {
            Optional<String> value = service.map(stored -> Ledger.seal(stored.encode()));
            undo.putIfAbsent(name, put(services, name, value));
          });
      if (commit % COMPACT_EVERY == 0) {
        open.compact(COMPACT_BELOW_PERCENT, COMPACT_BYTES);
      }
      sync(open, commit + 1);
      undo.clear();
      return ++commit;
    } catch (RuntimeException e) {
      drop();
      throw new IOException(cause(e), e);
    }
  }

  /** Puts back what a failed commit may have overwritten. All else has been synced. */
  @Override
  public void close() throws IOException {
    try {
      if (!undo.isEmpty()) {
        commit(Map.of());
      }
    } finally {
      drop();
    }
  }

  private void drop() {
    if (store != null) {
      store.closeImmediately();
      store = null;
    }
  }

  private MVStore open() throws IOException {
    if (store == null) {
      if (commit == 0 && !Files.exists(file)) {
        create();
      }
      MVStore opened = builder(file).open();
      try {
        // The delay before space is used again guards commits that were not synced.
        opened.setRetentionTime(0);
        checkCommit(map(opened, ABOUT));
      } catch (IOException | RuntimeException e) {
        opened.closeImmediately();
        throw e;
      }
      store = opened;
    }
    return store;
  }

  /** The file gets its name only once it is whole, so that half of one always means damage. */
  private void create() throws IOException {
    Path draft = file.resolveSibling(file.getFileName() + ".new");
    Files.deleteIfExists(draft);
    MVStore fresh = builder(draft).open();
    try {
      map(fresh, ABOUT).put(FORMAT, Integer.toString(Ledger.FORMAT));
      sync(fresh, 0);
    } finally {
      fresh.closeImmediately();
    }
    Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    Folder.sync(requireNonNull(file.getParent()));
  }

  private void checkCommit(Map<String, String> about) throws NinepException {
    long found = Long.parseLong(about.getOrDefault(COMMIT, "-1"));
    if (found < commit) {
      throw Ledger.damaged(file, "it ends at commit " + found + " of " + commit);
    }
    commit = found;
  }

  private static void sync(MVStore open, long number) {
    Map<String, String> about = map(open, ABOUT);
    about.put(COMMIT, Long.toString(number));
    about.put(COUNT, Integer.toString(map(open, SERVICES).size()));
    open.commit();
    open.sync();
  }

  /** Without a buffer size of zero, MVStore would commit part of a large batch by itself. */
  private MVStore.Builder builder(Path path) {
    return new MVStore.Builder()
        .fileName(scheme + path)
        .autoCommitDisabled()
        .autoCommitBufferSize(0)
        .cacheSize(CACHE_MIB);
  }

  private static MVMap<String, String> map(MVStore open, String name) {
    return open.openMap(
        name,
        new MVMap.Builder<String, String>()
            .keyType(StringDataType.INSTANCE)
            .valueType(StringDataType.INSTANCE));
  }

  private static Optional<String> put(Map<String, String> map, String key, Optional<String> value) {
    return Optional.ofNullable(value.isPresent() ? map.put(key, value.get()) : map.remove(key));
  }

  private static String cause(Throwable failure) {
    Throwable cause = failure.getCause();
    return cause != null
        ? cause(cause)
        : Objects.requireNonNullElse(failure.getMessage(), failure.toString());
  }
}
