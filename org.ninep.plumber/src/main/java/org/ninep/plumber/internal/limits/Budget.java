package org.ninep.plumber.internal.limits;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.Set;
import org.ninep.protocol.NinepException;

/**
 * The memory that all messages share. When it is full, room is made at the cost of those who fill
 * it: holders are ranked in tiers by size, and the one that has been longest in the heaviest tier
 * loses what it holds. So neither a few large holders nor a crowd of small ones can starve the
 * rest.
 *
 * <p>Its monitor guards its own state and that of every {@link Holder}, and the caller holds it.
 */
public final class Budget {
  /** The size of the pieces into which the JVM's default collector cuts a small heap. */
  private static final long REGION = 1 << 20;

  private static final int ARRAY_HEADER = 24;

  private final Tier[] tiers = new Tier[Long.SIZE];
  private long limit;
  private long used;
  private long pinned;
  private long sheds;

  /** Something that keeps bytes for a client, and can be made to let go of them. */
  public abstract static class Holder {
    private long weight;

    /** Drops everything, gives it back to the budget, and remembers to tell the client. */
    protected abstract void shed();
  }

  private static final class Tier {
    final Set<Holder> holders = new LinkedHashSet<>();
    long weight;
  }

  public Budget(long limit) {
    this.limit = limit;
    Arrays.setAll(tiers, i -> new Tier());
  }

  /** Returns the heap that an array takes, with its share of the region's unusable end. */
  public static long footprint(long length) {
    long size = length + ARRAY_HEADER;
    return size <= REGION ? REGION / (REGION / size) : (size + REGION - 1) / REGION * REGION;
  }

  public void setLimit(long limit) {
    this.limit = limit;
  }

  /** Takes bytes for a holder. Any holder may be shed to make room, the one that asks included. */
  public void take(long bytes) throws NinepException {
    while (used + bytes > limit) {
      Tier heaviest = Collections.max(Arrays.asList(tiers), Comparator.comparing(t -> t.weight));
      if (pinned + bytes > limit || heaviest.holders.isEmpty()) {
        throw exceeded();
      }
      Holder stalest = heaviest.holders.iterator().next();
      weigh(stalest, 0);
      stalest.shed();
      sheds++;
    }
    used += bytes;
  }

  public void give(long bytes) {
    used -= bytes;
  }

  /** Records how much a holder keeps, whether or not others keep the same bytes. */
  public void weigh(Holder holder, long weight) {
    Tier from = tier(holder.weight);
    Tier to = tier(weight);
    from.weight -= holder.weight;
    to.weight += weight;
    if (from != to) {
      if (holder.weight > 0) {
        from.holders.remove(holder);
      }
      if (weight > 0) {
        to.holders.add(holder);
      }
    }
    holder.weight = weight;
  }

  /**
   * Takes bytes that cannot be shed, because a thread is working on them. That thread may hang, so
   * large messages may pin only three quarters of the budget, and small ones seven eighths.
   */
  void pin(long bytes) throws NinepException {
    if (pinned + bytes > limit - limit / (bytes < Allowance.SMALL ? 8 : 4)) {
      throw exceeded();
    }
    take(bytes);
    pinned += bytes;
  }

  void unpin(long bytes) {
    pinned -= bytes;
    give(bytes);
  }

  /** Returns the error that names this limit. */
  public NinepException exceeded() {
    return NinepException.overLimit("bytes of queued and half-written plumb messages", limit);
  }

  public long used() {
    return used;
  }

  /** Returns how many times a holder has been shed. */
  public long sheds() {
    return sheds;
  }

  private Tier tier(long weight) {
    return tiers[Long.SIZE - Long.numberOfLeadingZeros(weight)];
  }
}
