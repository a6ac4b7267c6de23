package org.ninep.registry.store;

import java.io.IOException;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * A kind of store. The registry uses the one provider that is registered, so a provider should be
 * registered only while there is an {@code org.osgi.service.condition.Condition} whose {@code
 * osgi.condition.id} is {@link #CHOICE} and whose {@code store} property names it.
 */
@ConsumerType
@FunctionalInterface
public interface StoreProvider {
  /** The id of the condition that says which store is configured. */
  String CHOICE = "org.ninep.registry";

  /**
   * Opens the store, and returns once {@code replica} has been given all that it holds.
   *
   * @throws IOException with one line for the operator, if the store cannot be used
   */
  Store open(Replica replica) throws IOException;
}
