package org.ninep.registry.internal.osgi;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Keys;
import org.ninep.protocol.support.Printable;
import org.ninep.registry.internal.core.Limits;

/**
 * The configuration, checked. {@link Config} says what each part means.
 *
 * @param db the file of static services, if there is one
 * @param round how many times the operator has asked for that file to be read again
 */
record RegistrySettings(@Nullable Path db, int round, long databaseBytes, Limits limits) {
  static final Keys KEYS = new Keys(Config.PID);

  static RegistrySettings of(Config config, int round) throws NinepException {
    long heap = Runtime.getRuntime().maxMemory();
    long memory = KEYS.number("max.memory", config::max_memory, 0, Long.MAX_VALUE);
    long database =
        KEYS.number("max.database.bytes", config::max_database_bytes, 0, Long.MAX_VALUE);
    Limits limits =
        new Limits(
            (int) KEYS.number("max.services", config::max_services, 0, Integer.MAX_VALUE),
            (int) KEYS.number("max.none.services", config::max_none_services, 0, Integer.MAX_VALUE),
            KEYS.count("max.name", config::max_name),
            KEYS.count("max.description", config::max_description),
            memory == 0 ? heap / 4 : memory,
            KEYS.number("max.none.memory", config::max_none_memory, 0, Long.MAX_VALUE),
            KEYS.number("max.snapshots", config::max_snapshots, 1 << 20, Long.MAX_VALUE),
            KEYS.number("max.history", config::max_history, 0, Long.MAX_VALUE));
    try {
      Path db = config.db().isEmpty() ? null : Path.of(config.db());
      return new RegistrySettings(db, round, database == 0 ? heap / 6 : database, limits);
    } catch (InvalidPathException e) {
      throw KEYS.bad("db", "must be a file's name, not " + Printable.excerpt(config.db()));
    }
  }

  RegistrySettings nextRound() {
    return new RegistrySettings(db, round + 1, databaseBytes, limits);
  }
}
