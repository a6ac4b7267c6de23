package org.ninep.cs.internal;

import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The configuration, checked. {@link CsConfiguration} says what each part means.
 *
 * @param ndb the database's first file, or null for the built-in one
 */
record CsSettings(
    @Nullable Path ndb,
    long databaseBytes,
    String net,
    String sysname,
    boolean dns,
    boolean verbose,
    Limits limits) {

  /** What clients may use up. */
  record Limits(
      int queryBytes,
      int lookups,
      Duration lookupTime,
      Duration sourceTime,
      int waiting,
      int addresses,
      long unreadBytes) {}
}
