package org.ninep.registry.internal.core;

import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.registry.store.Stored;

/** A change to one name, which may be worked out again if another server got there first. */
@FunctionalInterface
interface Edit {
  /**
   * Returns what the name should stand for, given what it does: null for no service, and {@code
   * current} itself for no change.
   */
  @Nullable Stored apply(@Nullable Stored current) throws NinepException;
}
