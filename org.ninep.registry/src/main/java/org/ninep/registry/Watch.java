package org.ninep.registry;

import org.osgi.annotation.versioning.ProviderType;

/** Feeds a {@link RegistryListener} that was given to {@link Registry#watch}. */
@ProviderType
public interface Watch extends AutoCloseable {
  /** Stops the calls. It does not wait for one that is under way, and may be called twice. */
  @Override
  void close();
}
