package org.ninep.benchmarks;

/** Work that one client does again and again. */
interface Load {
  /** Does one round, waits for all of it, and returns how many operations that was. */
  int round() throws Exception;
}
