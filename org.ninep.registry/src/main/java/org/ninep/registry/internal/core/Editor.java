package org.ninep.registry.internal.core;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.registry.internal.catalog.Catalog;
import org.ninep.registry.internal.catalog.CatalogEntry;
import org.ninep.registry.store.Store;
import org.ninep.registry.store.Stored;

/**
 * Puts edits to the store, one at a time for each name. An edit that need not wait is finished on
 * the caller's thread. The queues are guarded by this object, which is never held over a call.
 */
final class Editor {
  private final Catalog catalog;
  private final Usage usage;
  private final Store store;

  /** For each name with an edit under way, the edits that wait for it. */
  private final Map<String, Queue<Job>> queues = new HashMap<>();

  Editor(Catalog catalog, Usage usage, Store store) {
    this.catalog = catalog;
    this.usage = usage;
    this.store = store;
  }

  /** Makes an edit that carries no text, and so is never refused for lack of room to wait. */
  CompletableFuture<Void> submit(String name, Edit edit) {
    return submit(name, "", List.of(), edit);
  }

  /** Makes an edit. While it waits, the words that it carries count against its user. */
  CompletableFuture<Void> submit(String name, String user, List<String> words, Edit edit) {
    return submit(new Job(name, user, words.isEmpty() ? 0 : CatalogEntry.cost(words), true, edit));
  }

  /** Makes an edit for whose result the caller has taken room. */
  CompletableFuture<Void> submitReserved(String name, Edit edit) {
    return submit(new Job(name, "", 0, false, edit));
  }

  private CompletableFuture<Void> submit(Job job) {
    synchronized (this) {
      Queue<Job> queue = queues.putIfAbsent(job.name, new ArrayDeque<>(0));
      if (queue != null) {
        try {
          if (job.cost > 0) {
            usage.take(job.user, 0, job.cost);
          }
        } catch (NinepException e) {
          return failedFuture(e);
        }
        queue.add(job);
        return job.done;
      }
    }
    run(job);
    return job.done;
  }

  private void run(@Nullable Job first) {
    Job job = first;
    while (job != null) {
      CompletableFuture<Boolean> swap = attempt(job);
      if (!swap.isDone()) {
        Job waiting = job;
        var unused = swap.whenComplete((swapped, error) -> run(settle(waiting, swap)));
        return;
      }
      job = settle(job, swap);
    }
  }

  @SuppressWarnings("ReferenceEquality")
  private CompletableFuture<Boolean> attempt(Job job) {
    CatalogEntry entry = catalog.get(job.name);
    Stored before = entry == null ? null : entry.stored();
    try {
      Stored after = job.edit.apply(before);
      if (after == before) {
        return completedFuture(true);
      } else if (after != null && job.needsRoom) {
        usage.claim(before, after);
      }
      return store.swap(before, after);
    } catch (NinepException | RuntimeException e) {
      return failedFuture(e);
    }
  }

  /** Acts on a finished swap, and returns the job to attempt next. */
  private @Nullable Job settle(Job job, CompletableFuture<Boolean> swap) {
    usage.abandoned(job.name);
    Throwable failure = null;
    try {
      if (!swap.join()) {
        return job;
      }
    } catch (CompletionException e) {
      failure = NinepException.from(e);
    }
    Job next = next(job.name);
    if (failure == null) {
      job.done.complete(null);
    } else {
      job.done.completeExceptionally(failure);
    }
    return next;
  }

  private synchronized @Nullable Job next(String name) {
    Job next = requireNonNull(queues.get(name)).poll();
    if (next == null) {
      queues.remove(name);
    } else if (next.cost > 0) {
      usage.add(next.user, 0, -next.cost);
    }
    return next;
  }

  private record Job(
      String name,
      String user,
      long cost,
      boolean needsRoom,
      Edit edit,
      CompletableFuture<Void> done) {
    Job(String name, String user, long cost, boolean needsRoom, Edit edit) {
      this(name, user, cost, needsRoom, edit, new CompletableFuture<>());
    }
  }
}
