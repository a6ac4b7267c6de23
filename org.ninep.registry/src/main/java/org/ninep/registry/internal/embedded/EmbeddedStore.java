package org.ninep.registry.internal.embedded;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.io.IOException;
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
 * commits all that are waiting with one sync. The folder belongs to that thread; the rest is
 * guarded by this object, which is never held over I/O.
 */
public final class EmbeddedStore implements Store {
  private static final Logger LOG = LoggerFactory.getLogger(EmbeddedStore.class);
  private static final int VERSION_BLOCK = 1 << 18;
  private static final long BATCH_BYTES = 8 << 20;

  private final Folder folder;
  private final int block;
  private final Replica replica;

  private final ExecutorService writer = Threads.timer("registry-store");
  private final Queue<Swap> waiting = new ArrayDeque<>();

  private long version;
  private long reserved;
  private long syncs;
  private String trouble = "";

  /** Whether the disk may hold a change that was refused, as it may until the next commit. */
  private boolean inDoubt;

  private boolean writing;
  private boolean closed;

  private EmbeddedStore(Folder folder, int block, Replica replica, long start) {
    this.folder = folder;
    this.block = block;
    this.replica = replica;
    version = start;
    reserved = start + block;
  }

  /** Opens the store in a folder, or makes one. One that is refused is left as it was. */
  public static Store open(Path folder, Replica replica) throws IOException {
    return open(folder.toAbsolutePath(), "", VERSION_BLOCK, replica);
  }

  static Store open(Path path, String scheme, int block, Replica replica) throws IOException {
    Folder folder = Folder.open(path, scheme);
    try {
      List<Stored> kept = folder.load();
      // Services left when the last run ended, so its version no longer describes the registry.
      long start = folder.reserved() + 1;
      folder.reserve(start + block);
      kept.forEach(service -> replica.corrected(service.name(), service));
      replica.skipped(start);
      return new EmbeddedStore(folder, block, replica, start);
    } catch (IOException | RuntimeException e) {
      folder.close();
      throw folder.describe(e);
    }
  }

  @Override
  public synchronized CompletableFuture<Boolean> swap(
      @Nullable Stored before, @Nullable Stored after) {
    if (closed) {
      return failedFuture(new NinepException("the registry has stopped", NinepException.EIO));
    }
    Swap swap = new Swap(before, after, needsDisk(before, after), new CompletableFuture<>());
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
  public synchronized boolean isInDoubt() {
    return inDoubt;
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
      folder.reserve(version() + block);
      synchronized (this) {
        reserved = folder.reserved();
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
      folder.commit(changes);
      synchronized (this) {
        syncs++;
        inDoubt = false;
      }
    }
  }

  /** Shows a batch that is on disk, and returns whether more swaps wait. */
  private synchronized boolean apply(List<Swap> batch, @Nullable NinepException failure) {
    inDoubt |= failure != null;
    if (failure == null) {
      batch.forEach(swap -> replica.changed(++version, swap.name(), swap.after));
      trouble = batch.isEmpty() ? trouble : "";
    } else if (trouble.isEmpty()) {
      trouble = failure.getMessage();
      LOG.warn("{}: {}", folder.path(), Printable.escape(trouble));
    }
    writing = !waiting.isEmpty();
    return writing;
  }

  /** Gives back the versions that were not used. */
  private void finish() {
    try (folder) {
      folder.reserve(version());
    } catch (IOException e) {
      LOG.warn("{}", folder.describe(e).getMessage());
    }
  }

  private static NinepException refusal(Throwable failure) {
    String cause = NinepException.from(failure).getMessage();
    boolean full = cause.contains("No space") || cause.contains("quota");
    return new NinepException(
        "cannot write the registry's store: " + cause,
        full ? NinepException.ENOSPC : NinepException.EIO);
  }

  /** A write that alters nothing, as a lease's renewal does, is on disk unless that is in doubt. */
  private synchronized boolean needsDisk(@Nullable Stored before, @Nullable Stored after) {
    boolean same =
        before != null
            && after != null
            && before.pairs().equals(after.pairs())
            && before.owner().equals(after.owner());
    return (inDoubt || !same) && (isKept(before) || isKept(after));
  }

  private static boolean isKept(@Nullable Stored service) {
    return service != null && service.lifetime() == Stored.Lifetime.KEPT;
  }

  private record Swap(
      @Nullable Stored before,
      @Nullable Stored after,
      boolean needsDisk,
      CompletableFuture<Boolean> done) {
    String name() {
      return requireNonNull(after == null ? before : after).name();
    }
  }
}
