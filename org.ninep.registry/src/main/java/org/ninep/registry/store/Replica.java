package org.ninep.registry.store;

import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;

/** The registry's copy of a {@link Store}, which calls it from one thread at a time. */
@ProviderType
public interface Replica {
  /**
   * Takes the change that made a version.
   *
   * @param now the service, or null if it left
   */
  void changed(long version, String name, @Nullable Stored now);

  /**
   * Takes the state of a service whose steps are not known, as when loading. A run of these ends
   * with {@link #skipped}.
   *
   * @param now the service, or null if it left
   */
  void corrected(String name, @Nullable Stored now);

  /** Moves on to a version without the steps that led to it. */
  void skipped(long version);

  /**
   * Returns whether this server has a reason to keep a service registered: it has the service's
   * file open, or the name is among its static services.
   */
  boolean wants(Stored service);
}
