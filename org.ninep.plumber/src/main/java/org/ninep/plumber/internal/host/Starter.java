package org.ninep.plumber.internal.host;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** Starts a program. It may block. */
@FunctionalInterface
public interface Starter {
  /**
   * Starts a program with no shell and no input, and returns its exit status to come.
   *
   * @param environment what is added to this process's own
   * @param quiet whether what it prints is dropped
   */
  CompletableFuture<Integer> start(
      List<String> arguments, Map<String, String> environment, boolean quiet) throws IOException;
}
