package org.ninep.registry;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.client.Fid;
import org.slf4j.LoggerFactory;

/**
 * A service that a {@link RemoteRegistry} holds: what it should be, and its open file while it is
 * registered. It belongs to that client's worker thread.
 */
final class RemoteEntry {
  private static final long CARE_MILLIS = 1000;
  private static final int RENEWALS_A_LEASE = 3;

  private final String name;
  private final Map<String, String> attributes;
  private final boolean advertised;
  private final Consumer<NinepException> trouble;
  private @Nullable Fid file;
  private long writtenNanos;
  private String lastRefusal = "";

  /** Whether what has the name may be this service, left over from an earlier connection. */
  private boolean mayLinger;

  /** When the service was last written, by its server's clock. */
  private long mtime;

  /** An advertised entry is put back if it is removed, and is removed when it is released. */
  RemoteEntry(
      String name,
      Map<String, String> attributes,
      boolean advertised,
      Consumer<NinepException> trouble) {
    this.name = requireNonNull(name);
    this.attributes = new LinkedHashMap<>(attributes);
    this.attributes.values().forEach(Objects::requireNonNull);
    this.advertised = advertised;
    this.trouble = trouble;
  }

  boolean isAdvertised() {
    return advertised;
  }

  boolean holds(String service) {
    return file != null && name.equals(service);
  }

  /** Returns the service's file, having registered the service if there was none. */
  Fid register(RegistryFiles files) throws IOException {
    if (file == null) {
      writtenNanos = System.nanoTime();
      Fid reclaimed = mayLinger ? reclaim(files) : null;
      // Only once a connection, or two clients could take a name from each other for ever.
      mayLinger = false;
      file = reclaimed != null ? reclaimed : files.register(name, RegistryFiles.pairs(attributes));
      lastRefusal = "";
      look(file);
    }
    return file;
  }

  /**
   * Deals with what an earlier connection left. A stored service is taken up again. A plain one is
   * removed, since it would go anyway, later, when a cluster gives up on the server that held it.
   */
  private @Nullable Fid reclaim(RegistryFiles files) throws IOException {
    Map<String, String> found = files.get(name).map(Service::attributes).orElse(null);
    try {
      if (found == null) {
        return null;
      } else if (isPersistent(found) && isPersistent(attributes)) {
        return files.open(name, OpenMode.OWRITE);
      } else if (!found.entrySet().containsAll(attributes.entrySet())) {
        return null;
      } else if (lease() > 0) {
        files.update(name, List.of("lease", attributes.getOrDefault("lease", "")));
        return files.open(name, OpenMode.OWRITE);
      }
      try (Fid old = files.walk(name)) {
        if (!isPersistent(found) && Integer.toUnsignedLong(old.stat().mtime()) <= mtime) {
          old.remove();
        }
      }
    } catch (NinepException e) {
      if (e.errno() != NinepException.ENOENT && e.errno() != NinepException.EACCES) {
        throw e;
      }
    }
    return null;
  }

  /** Registers the service if it should be and is not, and renews its lease when that is due. */
  void keepUp(RegistryFiles files) throws IOException {
    Fid open = register(files);
    try {
      if (lease() > 0 && millisToRenewal() <= 0) {
        write(open, List.of("lease", attributes.getOrDefault("lease", "")));
      } else if (advertised) {
        look(open);
      }
    } catch (NinepException e) {
      if (e.errno() != NinepException.ENOENT) {
        throw e;
      }
      file = null;
      open.close();
      register(files);
    }
  }

  long millisToNextCare() {
    long renewal = file != null && lease() > 0 ? millisToRenewal() : CARE_MILLIS;
    // A renewal that is overdue has failed, or waits for a connection.
    return renewal < 0 ? CARE_MILLIS / 4 : Math.min(renewal, CARE_MILLIS);
  }

  void update(RegistryFiles files, Map<String, String> changes) throws IOException {
    write(register(files), RegistryFiles.pairs(changes));
    updated(changes);
  }

  void updated(Map<String, String> changes) {
    attributes.putAll(changes);
  }

  void unset(RegistryFiles files, String attribute) throws IOException {
    Fid open = register(files);
    RegistryFiles.unset(open, attribute);
    wasUnset(attribute);
    look(open);
  }

  void wasUnset(String attribute) {
    attributes.remove(attribute);
  }

  /** Forgets the file of a connection that has ended. */
  void disconnected() {
    mayLinger |= file != null;
    file = null;
  }

  void refused(NinepException refusal) {
    if (!refusal.getMessage().equals(lastRefusal)) {
      lastRefusal = refusal.getMessage();
      try {
        trouble.accept(refusal);
      } catch (RuntimeException e) {
        LoggerFactory.getLogger(RemoteRegistry.class).warn("a client of /registry failed", e);
      }
    }
  }

  void release() {
    try (Fid open = file) {
      file = null;
      if (open != null && advertised) {
        open.remove();
      }
    } catch (IOException e) {
      // It has gone already, or goes with the connection or at the end of its lease.
    }
  }

  private void write(Fid open, List<String> pairs) throws IOException {
    long now = System.nanoTime();
    if (!pairs.isEmpty()) {
      RegistryFiles.write(open, pairs);
      writtenNanos = now;
    }
    look(open);
  }

  /** Fails if the service has gone. */
  private void look(Fid open) throws IOException {
    mtime = Integer.toUnsignedLong(open.stat().mtime());
  }

  private long millisToRenewal() {
    long since = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - writtenNanos);
    return TimeUnit.SECONDS.toMillis(lease()) / RENEWALS_A_LEASE - since;
  }

  private long lease() {
    String seconds = attributes.getOrDefault("lease", "");
    return RegistryFiles.isLease(seconds) && !isPersistent(attributes)
        ? Long.parseLong(seconds)
        : 0;
  }

  private static boolean isPersistent(Map<String, String> attributes) {
    return attributes.getOrDefault("persist", "").matches("\\s*[-+]?0*[1-9].*");
  }
}
