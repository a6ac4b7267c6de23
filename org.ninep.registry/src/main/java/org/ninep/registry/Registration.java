package org.ninep.registry;

import java.util.Map;
import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Holds a service in the {@link Registry}, as the open file that made it would. It never touches a
 * later service of the same name.
 */
@ProviderType
public interface Registration extends AutoCloseable {
  /** Adds attributes to the service, and changes the values of those that it has. */
  CompletionStage<Void> update(Map<String, String> attributes);

  /** Takes an attribute away from the service. It is no error if the service lacks it. */
  default CompletionStage<Void> unset(String attribute) {
    throw new UnsupportedOperationException("unset");
  }

  /**
   * Lets go of the service, which leaves unless it is persistent or leased. It does not wait, and
   * may be called twice.
   */
  @Override
  void close();
}
