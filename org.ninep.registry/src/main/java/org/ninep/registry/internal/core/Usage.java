package org.ninep.registry.internal.core;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.registry.internal.catalog.Catalog;
import org.ninep.registry.internal.catalog.CatalogEntry;
import org.ninep.registry.store.Stored;

/**
 * Counts what each user has registered, and is about to, against the limits. Guarded by itself.
 *
 * <p>The total is what the catalog really takes. A user's share, and a change that is on its way,
 * are counted as if they shared no word with another service.
 *
 * <p>The last eighth of memory is kept for users who have little, so that one who fills the
 * registry does not lock the others out.
 */
final class Usage {
  private static final String NONE = "none";
  private static final int RESERVE_DIVISOR = 8;
  private static final int LITTLE_DIVISOR = 64;

  private final Supplier<Limits> limits;
  private final Catalog catalog;
  private long totalServices;
  private long reservedBytes;
  private final Map<String, Share> shares = new HashMap<>();

  /** What the swap that is under way for a name will add. */
  private final Map<String, Claim> claims = new HashMap<>();

  Usage(Catalog catalog, Supplier<Limits> limits) {
    this.catalog = catalog;
    this.limits = limits;
  }

  /** Takes room for a change until it is {@link #applied} or {@link #abandoned}. */
  synchronized void claim(@Nullable Stored before, Stored after) throws NinepException {
    Claim claim =
        new Claim(
            after.owner(),
            before == null ? 1 : 0,
            CatalogEntry.cost(after) - CatalogEntry.cost(before));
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
      count(after.owner(), 1, CatalogEntry.cost(after));
    }
    if (before != null) {
      count(before.owner(), -1, -CatalogEntry.cost(before));
    }
    abandoned(name);
  }

  /** Takes room, or refuses. */
  synchronized void take(String user, int services, long bytes) throws NinepException {
    checkRoom(user, services, bytes);
    add(user, services, bytes);
  }

  /** Refuses if the user is {@code none}, and has no room. */
  synchronized void checkShare(String user, int services, long bytes) throws NinepException {
    if (!user.equals(NONE)) {
      return;
    }
    Limits max = limits.get();
    Share share = shares.getOrDefault(user, new Share());
    if (services > 0 && share.services + services > max.servicesOfNone()) {
      throw NinepException.overLimit("services of none (max.none.services)", max.servicesOfNone());
    } else if (share.bytes + bytes > max.memoryOfNone()) {
      throw NinepException.overLimit(
          "bytes in the services of none (max.none.memory)", max.memoryOfNone());
    }
  }

  private void checkRoom(String user, int services, long bytes) throws NinepException {
    Limits max = limits.get();
    if (services > 0 && totalServices + services > max.services()) {
      throw NinepException.overLimit("services (max.services)", max.services());
    }
    checkShare(user, services, bytes);
    Share share = shares.getOrDefault(user, new Share());
    boolean little = share.bytes + bytes <= max.memory() / LITTLE_DIVISOR;
    if (bytes() + bytes > max.memory() - (little ? 0 : max.memory() / RESERVE_DIVISOR)) {
      throw full(max);
    }
  }

  static NinepException full(Limits max) {
    return NinepException.overLimit("bytes in all services (max.memory)", max.memory());
  }

  /** Takes room without a check or, with negative numbers, gives back what was taken. */
  synchronized void add(String user, int services, long bytes) {
    reservedBytes += bytes;
    count(user, services, bytes);
  }

  private void count(String user, int services, long bytes) {
    Share share = shares.computeIfAbsent(user, name -> new Share());
    share.services += services;
    share.bytes += bytes;
    totalServices += services;
    if (share.bytes == 0) {
      shares.remove(user);
    }
  }

  synchronized long bytes() {
    return catalog.bytes() + reservedBytes;
  }

  private static final class Share {
    long services;
    long bytes;
  }

  private record Claim(String user, int services, long bytes) {}
}
