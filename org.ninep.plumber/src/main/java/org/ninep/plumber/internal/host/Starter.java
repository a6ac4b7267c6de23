package org.ninep.plumber.internal.host;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;

/** Starts a program. It may block. */
@FunctionalInterface
public interface Starter {
  /**
   * Starts a program with no shell and no input, and returns what tells whether it still runs.
   *
   * @param environment what is added to this process's own
   */
  BooleanSupplier start(List<String> arguments, Map<String, String> environment) throws IOException;
}
