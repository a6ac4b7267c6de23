package org.ninep.listener.internal.socket;

import io.netty.channel.SelectStrategy;
import io.netty.util.IntSupplier;
import java.util.function.LongSupplier;

/**
 * Keeps an I/O thread awake for a moment after it has had work, while work comes thick and fast.
 * Waking a thread takes longer than serving a request, and a client in mid-conversation, or a
 * worker with an answer, is about to need this one. After a pause it sleeps at once, so neither an
 * idle server nor a lightly used one polls. It belongs to one event loop.
 */
final class Lingering implements SelectStrategy {
  private final long nanos;
  private final LongSupplier clock;
  private long lastWork;
  private boolean slept;
  private boolean worked;
  private boolean brisk;

  Lingering(long nanos, LongSupplier clock) {
    this.nanos = nanos;
    this.clock = clock;
    this.lastWork = clock.getAsLong();
  }

  @Override
  @SuppressWarnings(
      "ThreadPriorityCheck") // The client or worker that is awaited may need this core.
  public int calculateStrategy(IntSupplier poll, boolean hasTasks) throws Exception {
    long now = clock.getAsLong();
    if (slept) {
      brisk = now - lastWork < 4 * nanos;
    }
    // The work that ended a sleep, or that the last poll found, has been done by now.
    if (slept || worked) {
      lastWork = now;
    }
    slept = !hasTasks && (!brisk || now - lastWork >= nanos);
    if (slept) {
      return SELECT;
    }
    int ready = poll.get();
    worked = ready > 0 || hasTasks;
    if (!worked) {
      Thread.yield();
    }
    return ready;
  }
}
