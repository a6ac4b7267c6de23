package org.ninep.registry;

import org.osgi.annotation.versioning.ConsumerType;

/**
 * Told of the registry's changes, for as long as it is registered as a service. {@link
 * RegistryFilter} narrows them.
 *
 * <p>It is first given an {@code ADD} for each service that is there already, then each change.
 * Calls come one at a time and in order, on a thread that they may block. In a cluster, several
 * changes to one service that this server did not see one by one arrive as one.
 */
@ConsumerType
public interface RegistryListener {
  /**
   * Takes the next change. A service that comes to match the filter is an {@code ADD}, and one that
   * stops matching is a {@code REMOVE}.
   */
  void changed(Change change);

  /**
   * Says that changes were missed, because this listener fell too far behind or its filter was
   * changed. It should forget what it knows: an {@code ADD} for each service follows.
   */
  default void reset() {}

  /**
   * Says that the listener has now been told of every service that was there at a version. This
   * follows the first run of {@code ADD}s, even an empty one, and the calls that make up for a gap.
   */
  default void caughtUp(long version) {}
}
