package org.ninep.registry.store;

import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ConsumerType;

/** An open store. Any thread may call it, and only {@link #close} may block. */
@ConsumerType
public interface Store extends AutoCloseable {
  /**
   * Adds, changes or removes one service. The registry has at most one swap under way for a name.
   *
   * @param before the service as the replica has it, or null to add one
   * @param after what it is to become, with the same name and serial, or null to remove it
   * @return true once the change is safe and the replica has it; false if the service was no longer
   *     {@code before}, once the replica has been told what it is instead
   */
  CompletableFuture<Boolean> swap(@Nullable Stored before, @Nullable Stored after);

  /** Returns whether a refused swap may yet have lasted, so that no write may be skipped. */
  default boolean isInDoubt() {
    return false;
  }

  /** Returns keys and values that tell an operator how the store is doing. */
  Map<String, String> status();

  /** Ends the swaps that are under way, and releases the store. Later swaps fail. */
  @Override
  void close();
}
