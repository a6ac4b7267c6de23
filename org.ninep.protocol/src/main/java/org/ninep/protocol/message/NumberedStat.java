package org.ninep.protocol.message;

import org.ninep.protocol.Stat;

/**
 * A stat with the numeric owners that 9P2000.u adds to it. In 9P2000 they are {@link Fcall#NONE}.
 */
public record NumberedStat(Stat stat, int uid, int gid, int muid) {
  /** Makes an entry with no numbers. */
  public NumberedStat(Stat stat) {
    this(stat, Fcall.NONE, Fcall.NONE, Fcall.NONE);
  }
}
