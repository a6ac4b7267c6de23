package org.ninep.registry.internal.core;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.registry.store.Replica;
import org.ninep.registry.store.Store;
import org.ninep.registry.store.StoreProvider;
import org.ninep.registry.store.Stored;

/** A store that keeps nothing, and that a test can stall or break. */
public final class MemoryStore implements Store, StoreProvider {
  private final Queue<Runnable> stalled = new ArrayDeque<>();
  private @Nullable Replica replica;
  private long version;
  public boolean stalls;
  public volatile boolean fails;

  @Override
  public Store open(Replica opened) {
    replica = opened;
    return this;
  }

  @Override
  public synchronized CompletableFuture<Boolean> swap(
      @Nullable Stored before, @Nullable Stored after) {
    if (fails) {
      return failedFuture(new NinepException("out of reach"));
    }
    CompletableFuture<Boolean> done = new CompletableFuture<>();
    stalled.add(
        () -> {
          replica.changed(++version, (after == null ? before : after).name(), after);
          done.complete(true);
        });
    if (!stalls) {
      stalled.remove().run();
    }
    return done;
  }

  public void resume() {
    stalls = false;
    List<Runnable> swaps = List.copyOf(stalled);
    stalled.clear();
    swaps.forEach(Runnable::run);
  }

  /** Passes versions without saying what they were. */
  public void skip(int versions) {
    version += versions;
    replica.skipped(version);
  }

  @Override
  public Map<String, String> status() {
    return Map.of("store", "in memory");
  }

  @Override
  public void close() {}
}
