package org.ninep.protocol.support;

import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;

/**
 * A limit on the memory that clients make the server keep. When it is reached, room is made at the
 * cost of those who fill it.
 *
 * <p>Holders are ranked by size, in tiers that double. The tier that holds most in all pays, and in
 * it the holder that has waited longest. So neither a few large holders nor a crowd of small ones
 * can starve the rest. Where holders are in groups, the group that holds most is chosen first.
 *
 * <p>Its monitor guards its own state, and is held while a holder is shed. So it is also the
 * natural lock for what the holders keep.
 */
public final class MemoryBudget {
  /** How many groups there may be. */
  public static final int GROUPS = 4;

  /** The size of the pieces into which the JVM's default collector cuts a small heap. */
  private static final long REGION = 1 << 20;

  private static final int ARRAY_HEADER = 24;

  private final String what;
  private final @Nullable Tier[][] groups = new Tier[GROUPS][Long.SIZE];
  private long limit;
  private long used;
  private long pinned;
  private long sheds;
  private boolean shedding;

  /** Something that keeps bytes for a client, and can be made to let go of them. */
  public abstract static class Holder {
    private @Nullable Tier tier;
    private long weight;
    private long charged;

    /**
     * Drops everything and remembers to tell the client. Its charge has been given back; bytes from
     * {@link #take} have not. It may call the budget.
     */
    protected abstract void shed();

    /** Returns its group, below {@link #GROUPS}. This is asked whenever it is weighed. */
    protected int group() {
      return 0;
    }
  }

  private static final class Tier {
    final Set<Holder> holders = new LinkedHashSet<>();
    long weight;
  }

  /** Makes a budget whose error reads {@code over the limit of LIMIT WHAT}. */
  public MemoryBudget(String what, long limit) {
    this.what = what;
    this.limit = limit;
  }

  /** Returns the heap that an array takes, with its share of the region's unusable end. */
  public static long footprint(long length) {
    long size = length + ARRAY_HEADER;
    return size <= REGION ? REGION / (REGION / size) : (size + REGION - 1) / REGION * REGION;
  }

  /** Changes the limit, and sheds holders until it is kept. */
  public synchronized void setLimit(long bytes) {
    limit = bytes;
    makeRoom(0);
  }

  /**
   * Sets the bytes that a holder alone keeps; zero releases it. Any holder may be shed to make
   * room, this one included. One that could never fit is shed at no cost to the others.
   */
  public synchronized void charge(Holder holder, long bytes) {
    long growth = bytes - holder.charged;
    used += growth;
    holder.charged = bytes;
    weigh(holder, bytes);
    if (growth > 0 && bytes > limit - pinned && !shedding) {
      shed(holder);
    }
    if (growth > 0) {
      makeRoom(0);
    }
  }

  /** Notes that a holder's client is making progress, so that others of its size go first. */
  public synchronized void touch(Holder holder) {
    if (holder.tier != null && holder.tier.holders.remove(holder)) {
      holder.tier.holders.add(holder);
    }
  }

  /**
   * Takes bytes that several holders may share, each of which is then {@linkplain #weigh weighed}.
   * Any holder may be shed to make room.
   */
  public synchronized void take(long bytes) throws NinepException {
    if (bytes > limit - pinned || !makeRoom(bytes)) {
      throw exceeded();
    }
    used += bytes;
  }

  /** Gives back what {@link #take} took. */
  public synchronized void give(long bytes) {
    used -= bytes;
  }

  /** Ranks a holder by how much it keeps, whether or not others keep the same bytes. */
  public synchronized void weigh(Holder holder, long weight) {
    Tier from = holder.tier;
    Tier to = weight == 0 ? null : tier(holder.group(), weight);
    if (from != null) {
      from.weight -= holder.weight;
      if (from != to) {
        from.holders.remove(holder);
      }
    }
    if (to != null) {
      to.weight += weight;
      if (from != to) {
        to.holders.add(holder);
      }
    }
    holder.tier = to;
    holder.weight = weight;
  }

  /**
   * Takes bytes that cannot be shed, because a thread is working on them. That thread may hang, so
   * all that is pinned must leave {@code reserve} bytes of the limit for others.
   */
  public synchronized void pin(long bytes, long reserve) throws NinepException {
    if (pinned + bytes > limit - reserve) {
      throw exceeded();
    }
    take(bytes);
    pinned += bytes;
  }

  /** Gives back what {@link #pin} took. */
  public synchronized void unpin(long bytes) {
    pinned -= bytes;
    used -= bytes;
  }

  /** Returns the error that names this limit. */
  public synchronized NinepException exceeded() {
    return NinepException.overLimit(what, limit);
  }

  /** Returns the limit. */
  public synchronized long limit() {
    return limit;
  }

  /** Returns the bytes that are charged, taken or pinned. */
  public synchronized long used() {
    return used;
  }

  /** Returns how many times a holder has been shed. */
  public synchronized long sheds() {
    return sheds;
  }

  /** A holder that is shed may charge another, which must not start a second round inside this. */
  private boolean makeRoom(long bytes) {
    while (bytes > limit - used && !shedding) {
      Tier heaviest = heaviest();
      if (heaviest == null) {
        return false;
      }
      shed(heaviest.holders.iterator().next());
    }
    return true;
  }

  private void shed(Holder holder) {
    charge(holder, 0);
    sheds++;
    shedding = true;
    try {
      holder.shed();
    } finally {
      shedding = false;
    }
  }

  private @Nullable Tier heaviest() {
    Tier chosen = null;
    long most = 0;
    for (@Nullable Tier[] group : groups) {
      Tier heaviest = null;
      long total = 0;
      for (Tier tier : group) {
        if (tier != null) {
          total += tier.weight;
          heaviest = heaviest == null || tier.weight >= heaviest.weight ? tier : heaviest;
        }
      }
      if (total > most) {
        most = total;
        chosen = heaviest;
      }
    }
    return chosen;
  }

  private Tier tier(int group, long weight) {
    int rank = Long.SIZE - Long.numberOfLeadingZeros(weight);
    Tier tier = groups[group][rank];
    if (tier == null) {
      tier = new Tier();
      groups[group][rank] = tier;
    }
    return tier;
  }
}
