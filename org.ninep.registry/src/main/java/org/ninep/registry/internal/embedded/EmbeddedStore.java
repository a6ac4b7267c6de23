package org.ninep.registry.internal.embedded;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Failures;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.support.Threads;
import org.ninep.registry.internal.catalog.Entry;
import org.ninep.registry.store.Replica;
import org.ninep.registry.store.Store;
import org.ninep.registry.store.Stored;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps persistent and leased services in a folder.
 *
 * <p>A change that need not be kept is applied at once, on the caller's thread: versions are
 * reserved on disk a block at a time, well ahead. The others wait for the writer thread, which
 * commits all that are waiting with one sync. The files belong to that thread; the rest is guarded
 * by this object, which is never held over I/O.
 */
public final class EmbeddedStore implements Store {
  private static final Logger LOG = LoggerFactory.getLogger(EmbeddedStore.class);
  private static final int VERSION_BLOCK = 1 << 18;
  private static final long BATCH_BYTES = 8 << 20;

  private final Path folder;
  private final String scheme;
  private final int block;
  private final Replica replica;
  private final Ledger ledger;
  private final ExecutorService writer = Threads.timer("registry-store");
  private final Queue<Swap> waiting = new ArrayDeque<>();
  private @Nullable ServiceFile services;
  private long version;
  private long reserved;
  private long syncs;
  private String trouble = "";
  private boolean writing;
  private boolean closed;

  private EmbeddedStore(Path folder, String scheme, int block, Replica replica, Ledger ledger) {
    this.folder = folder;
    this.scheme = scheme;
    this.block = block;
    this.replica = replica;
    this.ledger = ledger;
  }

  /** Opens the store in a folder, or makes one. One that is refused is left as it was. */
  public static Store open(Path folder, Replica replica) throws IOException {
    return open(folder.toAbsolutePath(), "", VERSION_BLOCK, replica);
  }

  static Store open(Path folder, String scheme, int block, Replica replica) throws IOException {
    try {
      Folders.create(folder);
      Path file = folder.resolve("ledger");
      if (Files.exists(serviceFile(folder)) && (!Files.exists(file) || Files.size(file) == 0)) {
        throw Ledger.damaged(file, "it is missing or empty");
      }
      Ledger ledger = Ledger.open(file);
      try {
        return new EmbeddedStore(folder, scheme, block, replica, ledger).load();
      } catch (IOException | RuntimeException e) {
        ledger.close();
        throw e;
      }
    } catch (NinepException e) {
      throw e;
    } catch (IOException e) {
      throw Failures.about(folder, e);
    }
  }

  @Override
  public synchronized CompletableFuture<Boolean> swap(
      @Nullable Stored before, @Nullable Stored after) {
    if (closed) {
      return failedFuture(new NinepException("the registry has stopped", NinepException.EIO));
    }
    Swap swap = new Swap(before, after, new CompletableFuture<>());
    // Room is left for the batch that the writer may be about to apply.
    if (!swap.needsDisk() && version < reserved - block / 4) {
      replica.changed(++version, swap.name(), after);
      swap.done.complete(true);
    } else {
      waiting.add(swap);
    }
    if (!writing && (!waiting.isEmpty() || runsLow())) {
      writing = true;
      writer.execute(this::write);
    }
    return swap.done;
  }

  @Override
  public synchronized Map<String, String> status() {
    Map<String, String> status = new LinkedHashMap<>();
    status.put("store", "embedded");
    status.put("store.state", trouble.isEmpty() ? "ok" : trouble);
    status.put("store.syncs", Long.toString(syncs));
    return status;
  }

  @Override
  public void close() {
    synchronized (this) {
      if (closed) {
        return;
      }
      closed = true;
    }
    CompletableFuture<Void> finished = CompletableFuture.runAsync(this::finish, writer);
    writer.shutdown();
    finished.join();
  }

  private Store load() throws IOException {
    List<Stored> kept = List.of();
    if (Files.exists(serviceFile(folder))) {
      kept = services().load(ledger.commit());
    } else if (ledger.commit() > 0) {
      throw Ledger.damaged(serviceFile(folder), "it is missing");
    }
    // Services left when the last run ended, so its version no longer describes the registry.
    long start = ledger.version() + 1;
    ledger.reserve(start + block);
    if (start == 0) {
      Folders.sync(folder);
    }
    synchronized (this) {
      version = start;
      reserved = start + block;
    }
    kept.forEach(service -> replica.corrected(service.name(), service));
    replica.skipped(start);
    return this;
  }

  private void write() {
    boolean more = true;
    while (more) {
      List<Swap> batch = takeBatch();
      NinepException failure = null;
      try {
        reserve();
        commit(batch);
      } catch (IOException | RuntimeException | Error e) {
        failure = refusal(e);
      }
      more = apply(batch, failure);
      for (Swap swap : batch) {
        if (failure == null) {
          swap.done.complete(true);
        } else {
          swap.done.completeExceptionally(failure);
        }
      }
    }
  }

  private synchronized List<Swap> takeBatch() {
    List<Swap> batch = new ArrayList<>();
    long bytes = 0;
    while (!waiting.isEmpty() && batch.size() < Math.min(block / 4, 1024) && bytes < BATCH_BYTES) {
      bytes += Entry.cost(waiting.element().after);
      batch.add(waiting.remove());
    }
    return batch;
  }

  private synchronized boolean runsLow() {
    return reserved - version < block / 2;
  }

  private synchronized long version() {
    return version;
  }

  private void reserve() throws IOException {
    if (runsLow()) {
      ledger.reserve(version() + block);
      synchronized (this) {
        reserved = ledger.version();
      }
    }
  }

  private void commit(List<Swap> batch) throws IOException {
    Map<String, Optional<Stored>> changes = new HashMap<>();
    for (Swap swap : batch) {
      if (swap.needsDisk()) {
        changes.put(swap.name(), Optional.ofNullable(isKept(swap.after) ? swap.after : null));
      }
    }
    if (!changes.isEmpty()) {
      long commit = services().commit(changes);
      try {
        ledger.committed(commit);
      } catch (IOException e) {
        LOG.debug("commit {} is on disk, but not noted in the ledger", commit, e);
      }
      synchronized (this) {
        syncs++;
      }
    }
  }

  /** Shows a batch that is on disk, and returns whether more swaps wait. */
  private synchronized boolean apply(List<Swap> batch, @Nullable NinepException failure) {
    if (failure == null) {
      batch.forEach(swap -> replica.changed(++version, swap.name(), swap.after));
      trouble = batch.isEmpty() ? trouble : "";
    } else if (trouble.isEmpty()) {
      trouble = failure.getMessage();
      LOG.warn("{}: {}", folder, Printable.escape(trouble));
    }
    writing = !waiting.isEmpty();
    return writing;
  }

  private void finish() {
    try (ledger) {
      if (services != null) {
        services.close();
      }
      ledger.reserve(version());
    } catch (IOException e) {
      LOG.warn("{}", Failures.about(folder, e).getMessage());
    }
  }

  /** Made on first use, so that a registry that has never kept anything does not load H2. */
  private ServiceFile services() {
    if (services == null) {
      services = new ServiceFile(serviceFile(folder), scheme);
    }
    return services;
  }

  private static Path serviceFile(Path folder) {
    return folder.resolve("services.mv");
  }

  private static NinepException refusal(Throwable failure) {
    String cause = NinepException.from(failure).getMessage();
    boolean full = cause.contains("No space") || cause.contains("quota");
    return new NinepException(
        "cannot write the registry's store: " + cause,
        full ? NinepException.ENOSPC : NinepException.EIO);
  }

  private static boolean isKept(@Nullable Stored service) {
    return service != null && service.lifetime() == Stored.Lifetime.KEPT;
  }

  private record Swap(
      @Nullable Stored before, @Nullable Stored after, CompletableFuture<Boolean> done) {
    String name() {
      return requireNonNull(after == null ? before : after).name();
    }

    /** A write that alters nothing, as a lease's renewal does, is on disk already. */
    boolean needsDisk() {
      boolean same =
          before != null
              && after != null
              && before.pairs().equals(after.pairs())
              && before.owner().equals(after.owner());
      return !same && (isKept(before) || isKept(after));
    }
  }
}
