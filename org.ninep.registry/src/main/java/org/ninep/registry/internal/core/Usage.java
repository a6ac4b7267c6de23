package org.ninep.registry.internal.core;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.registry.internal.catalog.Entry;
import org.ninep.registry.store.Stored;

/**
 * Counts what each user has registered, and is about to, against the limits. Guarded by itself.
 *
 * <p>The last eighth of memory is kept for users who have little, so that one who fills the
 * registry does not lock the others out.
 */
final class Usage {
  private static final String NONE = "none";
  private static final int RESERVE_DIVISOR = 8;
  private static final int LITTLE_DIVISOR = 64;

  private final Supplier<Limits> limits;
  private final Share total = new Share();
  private final Map<String, Share> shares = new HashMap<>();

  /** What the swap that is under way for a name will add. */
  private final Map<String, Claim> claims = new HashMap<>();

  Usage(Supplier<Limits> limits) {
    this.limits = limits;
  }

  /** Takes room for a change until it is {@link #applied} or {@link #abandoned}. */
  synchronized void claim(@Nullable Stored before, Stored after) throws NinepException {
    Claim claim =
        new Claim(after.owner(), before == null ? 1 : 0, Entry.cost(after) - Entry.cost(before));
    if (claim.bytes > 0) {
      take(claim.user, claim.services, claim.bytes);
      claims.put(after.name(), claim);
    }
  }

  synchronized void abandoned(String name) {
    Claim claim = claims.remove(name);
    if (claim != null) {
      add(claim.user, -claim.services, -claim.bytes);
    }
  }

  synchronized void applied(String name, @Nullable Stored before, @Nullable Stored after) {
    if (after != null) {
      add(after.owner(), 1, Entry.cost(after));
    }
    if (before != null) {
      add(before.owner(), -1, -Entry.cost(before));
    }
    abandoned(name);
  }

  /** Takes room, or refuses. */
  synchronized void take(String user, int services, long bytes) throws NinepException {
    check(user, services, bytes);
    add(user, services, bytes);
  }

  /** Refuses if there is no room. */
  synchronized void check(String user, int services, long bytes) throws NinepException {
    Limits max = limits.get();
    Share share = shares.getOrDefault(user, new Share());
    if (services > 0 && total.services + services > max.services()) {
      throw NinepException.overLimit("services (max.services)", max.services());
    }
    if (user.equals(NONE) && services > 0 && share.services + services > max.servicesOfNone()) {
      throw NinepException.overLimit("services of none (max.none.services)", max.servicesOfNone());
    }
    if (user.equals(NONE) && share.bytes + bytes > max.memoryOfNone()) {
      throw NinepException.overLimit(
          "bytes in the services of none (max.none.memory)", max.memoryOfNone());
    }
    boolean little = share.bytes + bytes <= max.memory() / LITTLE_DIVISOR;
    if (total.bytes + bytes > max.memory() - (little ? 0 : max.memory() / RESERVE_DIVISOR)) {
      throw full(max);
    }
  }

  static NinepException full(Limits max) {
    return NinepException.overLimit("bytes in all services (max.memory)", max.memory());
  }

  synchronized void add(String user, int services, long bytes) {
    Share share = shares.computeIfAbsent(user, name -> new Share());
    share.services += services;
    share.bytes += bytes;
    total.services += services;
    total.bytes += bytes;
    if (share.bytes == 0) {
      shares.remove(user);
    }
  }

  synchronized long bytes() {
    return total.bytes;
  }

  private static final class Share {
    long services;
    long bytes;
  }

  private record Claim(String user, int services, long bytes) {}
}
