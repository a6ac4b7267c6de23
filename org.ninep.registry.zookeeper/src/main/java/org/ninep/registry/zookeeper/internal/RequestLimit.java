package org.ninep.registry.zookeeper.internal;

import java.time.Duration;
import org.ninep.protocol.NinepException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * How large a request may be. ZooKeeper does not tell its {@code jute.maxbuffer}, and answers a
 * larger request only by closing the connection. So where the configured limit is too high, this
 * learns a lower one from the requests that were lost. It belongs to the store thread.
 */
final class RequestLimit {
  private static final Logger LOG = LoggerFactory.getLogger(RequestLimit.class);

  /** No ensemble that works has a lower limit, so a smaller request was lost for another reason. */
  static final int LEAST = 1024;

  /** The ensemble's limit may be raised, or the network may have been at fault after all. */
  private static final Duration MEMORY = Duration.ofMinutes(1);

  private final int configured;
  private int shared;

  /** Whether the last request was lost. Once may be chance, but twice in a row is its size. */
  private boolean lostLast;

  private int refused = Integer.MAX_VALUE;
  private long refusedAt;

  RequestLimit(int configured) {
    this.configured = configured;
    shared = configured / 2;
  }

  static boolean couldBeOver(int bytes) {
    return bytes > LEAST;
  }

  /** Returns the most bytes of a request that several writes share. */
  int shared() {
    return shared;
  }

  /** Refuses a request that the ensemble would not take. */
  void check(int bytes) throws NinepException {
    if (bytes > configured) {
      throw NinepException.overLimit("bytes in a request to zookeeper (max.request)", configured);
    } else if (bytes >= refused && System.nanoTime() - refusedAt < MEMORY.toNanos()) {
      throw new NinepException(
          "zookeeper hangs up on a request of " + refused + " bytes: raise its jute.maxbuffer",
          NinepException.ENOSPC);
    }
  }

  void answered() {
    lostLast = false;
  }

  /** Notes a request of so many writes that ended with its connection, and had no effect. */
  void lost(int bytes, int writes) {
    boolean again = lostLast;
    lostLast = couldBeOver(bytes);
    if (!again || !lostLast) {
      return;
    }
    LOG.warn(
        "zookeeper hangs up on a request of {} bytes: raise its jute.maxbuffer, or set max.request"
            + " in {} to the same value",
        bytes,
        ZooKeeperConfig.PID);
    shared = Math.min(shared, bytes / 4);
    if (writes == 1) {
      refused = bytes;
      refusedAt = System.nanoTime();
    }
  }
}
