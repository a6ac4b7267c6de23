package org.ninep.registry.internal.embedded;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.support.Threads;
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
  private static final long BATCH_CHARS = 2 << 20;

  /**
   * How often the store does its chores.
   *
   * @param versions how many versions it reserves at a time
   * @param slack by how many bytes the log may outgrow twice its snapshot
   * @param retryMillis how long after a failure it looks whether the disk works again
   */
  record Pace(int versions, long slack, long retryMillis) {}

  private final StoreFolder folder;
  private final Pace pace;
  private final int block;
  private final Replica replica;

  private final ScheduledExecutorService writer = Threads.timer("registry-store");
  private final Queue<Swap> waiting = new ArrayDeque<>();

  private long version;
  private long reserved;
  private long syncs;
  private long syncNanos;
  private String trouble = "";

  /** Whether the disk may hold a change that was refused, as it may until the next commit. */
  private boolean inDoubt;

  private @Nullable Future<?> retry;
  private boolean writing;
  private boolean closed;

  private EmbeddedStore(StoreFolder folder, Pace pace, Replica replica, long start) {
    this.folder = folder;
    this.pace = pace;
    this.replica = replica;
    block = pace.versions();
    version = start;
    reserved = start + block;
  }

  /** Opens the store in a folder, or makes one. One that is refused is left as it was. */
  public static Store open(Path folder, Replica replica) throws IOException {
    return open(folder.toAbsolutePath(), new Disk(), new Pace(1 << 18, 1 << 20, 2000), replica);
  }

  static Store open(Path path, Disk disk, Pace pace, Replica replica) throws IOException {
    StoreFolder folder = StoreFolder.open(path, disk);
    try {
      List<Stored> kept = folder.load();
      // Services left when the last run ended, so its version no longer describes the registry.
      long start = folder.reserved() + 1;
      folder.reserve(start + pace.versions());
      kept.forEach(service -> replica.corrected(service.name(), service));
      replica.skipped(start);
      return new EmbeddedStore(folder, pace, replica, start);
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
    status.put("store.writable", Boolean.toString(trouble.isEmpty()));
    status.put("store.syncs", Long.toString(syncs));
    status.put("store.sync.seconds", BigDecimal.valueOf(syncNanos / 1000, 6).toPlainString());
    return status;
  }

  @Override
  public void close() {
    synchronized (this) {
      if (closed) {
        return;
      }
      closed = true;
      if (retry != null) {
        retry.cancel(false);
      }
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
      folder.compact(pace.slack());
    }
  }

  private synchronized List<Swap> takeBatch() {
    List<Swap> batch = new ArrayList<>();
    long chars = 0;
    while (!waiting.isEmpty() && batch.size() < Math.min(block / 4, 1024) && chars < BATCH_CHARS) {
      chars += waiting.element().chars();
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
    List<LogRecord> records = new ArrayList<>();
    for (Swap swap : batch) {
      if (swap.needsDisk()) {
        records.add(LogRecord.of(swap.name(), isKept(swap.after) ? swap.after : null));
      }
    }
    if (!records.isEmpty()) {
      long start = System.nanoTime();
      folder.commit(records);
      synchronized (this) {
        syncs++;
        syncNanos += System.nanoTime() - start;
        trouble = "";
        inDoubt = false;
      }
    }
  }

  /** Shows a batch that is on disk, and returns whether more swaps wait. */
  private synchronized boolean apply(List<Swap> batch, @Nullable NinepException failure) {
    inDoubt |= failure != null;
    if (failure == null) {
      batch.forEach(swap -> replica.changed(++version, swap.name(), swap.after));
    } else if (trouble.isEmpty()) {
      trouble = failure.getMessage();
      LOG.warn("{}", Printable.escape(trouble));
      retryLater();
    }
    writing = !waiting.isEmpty();
    return writing;
  }

  private synchronized void retryLater() {
    if (retry != null) {
      retry.cancel(false);
    }
    retry = closed ? null : writer.schedule(this::retry, pace.retryMillis(), TimeUnit.MILLISECONDS);
  }

  /** Without this, a store that no client dares to write to would seem broken for ever. */
  private void retry() {
    try {
      folder.checkWritable();
      synchronized (this) {
        trouble = "";
      }
    } catch (IOException e) {
      retryLater();
    }
  }

  /** Gives back the versions that were not used. */
  private void finish() {
    try (folder) {
      folder.reserve(version());
    } catch (IOException e) {
      LOG.warn("{}", folder.describe(e).getMessage());
    }
  }

  private NinepException refusal(Throwable failure) {
    String cause = folder.describe(failure).getMessage();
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

    long chars() {
      long chars = 0;
      for (String word : after == null ? List.<String>of() : after.pairs()) {
        chars += word.length() + 1;
      }
      return chars;
    }
  }
}
