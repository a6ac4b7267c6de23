package org.ninep.protocol.tree;

import java.util.concurrent.atomic.AtomicLong;
import org.ninep.protocol.Stat;
import org.ninep.protocol.support.Host;

/**
 * Makes entries whose qid path and owner are assigned. The owner is the user that the server runs
 * as, unless {@link Stat#withOwner} gives another. Each path is new, and at least {@link
 * #FIRST_PATH}, so a tree may number other files itself, from 0, with {@link Stat#of}.
 */
public final class Stats {
  /** The least qid path that is assigned. */
  public static final long FIRST_PATH = 1L << 47;

  private static final AtomicLong PATHS = new AtomicLong(FIRST_PATH);

  private Stats() {}

  /** Returns the entry of a new, empty file. */
  public static Stat file(String name, int mode) {
    return Stat.of(PATHS.getAndIncrement(), name, mode, Host.user());
  }

  /** Returns the entry of a new directory. */
  public static Stat directory(String name, int mode) {
    return file(name, Stat.DMDIR | mode);
  }
}
