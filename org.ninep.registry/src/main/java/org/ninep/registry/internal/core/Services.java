package org.ninep.registry.internal.core;

import java.io.IOException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;
import org.ninep.registry.internal.catalog.Catalog;
import org.ninep.registry.internal.catalog.CatalogEntry;
import org.ninep.registry.internal.catalog.Pairs;
import org.ninep.registry.store.Store;
import org.ninep.registry.store.StoreProvider;
import org.ninep.registry.store.Stored;

/**
 * The registry: who may add, change and remove services, and how long they stay. Any thread may
 * call, and nothing blocks but opening and closing. A refusal fails the returned stage with a
 * {@link NinepException}.
 */
public final class Services implements AutoCloseable {
  private static final Duration RETRY = Duration.ofSeconds(1);
  private static final int SERIALS_A_MILLISECOND = 1 << 20;

  private final InstantSource clock;
  private final Scheduler scheduler;
  private final AtomicLong serials;
  private final ServiceMirror mirror;
  private final Store store;
  private final Editor editor;
  private volatile Limits limits;

  /** Opens a store, and loads what it holds. */
  public Services(StoreProvider provider, Limits limits, InstantSource clock, Scheduler scheduler)
      throws IOException {
    this.clock = clock;
    this.scheduler = scheduler;
    this.limits = limits;
    // Servers share no counter, so each starts from the time, and from a random place within it.
    serials =
        new AtomicLong(
            clock.millis() * SERIALS_A_MILLISECOND
                + ThreadLocalRandom.current().nextInt(SERIALS_A_MILLISECOND));
    mirror = new ServiceMirror(this::limits, scheduler);
    mirror.catalog.limit(limits.history(), limits.snapshots());
    store = provider.open(mirror);
    editor = new Editor(mirror.catalog, mirror.usage, store);
    mirror.leases.start(this::expire);
  }

  public Catalog catalog() {
    return mirror.catalog;
  }

  public Limits limits() {
    return limits;
  }

  /** Sets the limits for later requests. Services that are over them stay. */
  public void limit(Limits changed) {
    limits = changed;
    mirror.catalog.limit(changed.history(), changed.snapshots());
  }

  /** Returns a service as it is now, or throws if it is gone. */
  public CatalogEntry get(Ref ref) throws NinepException {
    CatalogEntry entry = mirror.catalog.get(ref.name());
    if (entry == null || entry.serial() != ref.serial()) {
      throw ref.gone(entry != null);
    }
    return entry;
  }

  /** Adds a service, which the caller then holds and must {@link #release}. */
  public CompletableFuture<Ref> register(String user, String name, List<String> pairs) {
    Ref ref = new Ref(name, serials.incrementAndGet());
    mirror.held.put(ref.serial(), name);
    Edit add =
        current -> {
          Stored service = create(ref, user, pairs, false);
          if (current != null) {
            throw NinepException.exists();
          }
          return service;
        };
    return editor
        .submit(name, user, pairs, add)
        .whenComplete(
            (done, refusal) -> {
              if (refusal != null) {
                mirror.held.remove(ref.serial());
              }
            })
        .thenApply(done -> ref);
  }

  /** Adds and changes attributes. Even a write that alters nothing counts, and renews a lease. */
  public CompletableFuture<Void> update(String user, Ref ref, List<String> pairs) {
    return editor.submit(
        ref.name(),
        user,
        pairs,
        current -> {
          Stored service = owned(user, ref, current);
          return rewrite(service, user, Pairs.merge(service.pairs(), Pairs.checkEven(pairs)));
        });
  }

  /** Takes an attribute away. Like any write it counts even if the service lacks it. */
  public CompletableFuture<Void> unset(String user, Ref ref, String attr) {
    return editor.submit(
        ref.name(),
        user,
        List.of(attr),
        current -> {
          Stored service = owned(user, ref, current);
          return rewrite(service, user, Pairs.without(service.pairs(), attr));
        });
  }

  /** Replaces a whole description. */
  public CompletableFuture<Void> replace(String user, Ref ref, List<String> pairs) {
    return editor.submit(
        ref.name(), user, pairs, now -> rewrite(owned(user, ref, now), user, distinct(pairs)));
  }

  public CompletableFuture<Void> remove(String user, Ref ref) {
    return editor.submit(
        ref.name(),
        current -> {
          owned(user, ref, current);
          return null;
        });
  }

  /**
   * Lets go of a service, which leaves unless it is persistent or leased. If the store cannot take
   * that now, the stage fails, and the service leaves as soon as it can.
   */
  public CompletableFuture<Void> release(Ref ref) {
    mirror.held.remove(ref.serial());
    return removeIf(ref, service -> service.lifetime() == Stored.Lifetime.HELD);
  }

  /** Like {@link #release}, but the service leaves even if it is persistent or leased. */
  public CompletableFuture<Void> withdraw(Ref ref) {
    mirror.held.remove(ref.serial());
    return removeIf(ref, service -> true);
  }

  /** Says which name is taken. A 9P client is not told, since Linux knows only the bare text. */
  public static NinepException explain(NinepException refusal, String name) {
    return refusal.errno() == NinepException.exists().errno()
        ? new NinepException(
            "the name "
                + Printable.excerpt(name)
                + " is taken: remove that service, or choose another name",
            refusal.errno())
        : refusal;
  }

  /** Returns state and counters for the operator. */
  public Map<String, Object> status() {
    Map<String, Object> status = new LinkedHashMap<>(store.status());
    status.putAll(mirror.catalog.status());
    status.put("services.held", mirror.held.size());
    status.put("services.leased", mirror.leases.size());
    status.put("services.bytes", mirror.usage.bytes());
    return status;
  }

  @Override
  public void close() {
    store.close();
  }

  boolean isStoreInDoubt() {
    return store.isInDoubt();
  }

  ServiceMirror mirror() {
    return mirror;
  }

  Editor editor() {
    return editor;
  }

  /** Returns a new service, not yet registered, if it is a legal one. */
  Stored create(String name, String owner, List<String> pairs, boolean isStatic)
      throws NinepException {
    return create(new Ref(name, serials.incrementAndGet()), owner, pairs, isStatic);
  }

  private Stored create(Ref ref, String owner, List<String> pairs, boolean isStatic)
      throws NinepException {
    return checked(ref, 1, isStatic, owner, distinct(pairs));
  }

  /** Returns the next state of a service, if it is a legal one. */
  Stored rewrite(Stored service, String owner, List<String> pairs) throws NinepException {
    boolean isStatic = service.lifetime() == Stored.Lifetime.STATIC;
    return checked(Ref.to(service), service.revision() + 1, isStatic, owner, pairs);
  }

  /** Removes a service if it is due, and tries until the store has taken that. */
  CompletableFuture<Void> removeIf(Ref ref, Predicate<Stored> due) {
    return editor
        .submit(ref.name(), now -> now != null && ref.is(now) && due.test(now) ? null : now)
        .whenComplete(
            (done, failure) -> {
              if (failure != null) {
                scheduler.after(RETRY, () -> startRemoving(ref, due));
              }
            });
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  private void startRemoving(Ref ref, Predicate<Stored> due) {
    removeIf(ref, due);
  }

  private void expire(Stored leased) {
    int revision = leased.revision();
    startRemoving(Ref.to(leased), service -> service.revision() == revision);
  }

  private Stored checked(Ref ref, int revision, boolean isStatic, String owner, List<String> pairs)
      throws NinepException {
    Descriptions.check(ref.name(), owner, pairs, isStatic, limits);
    Stored.Lifetime lifetime = isStatic ? Stored.Lifetime.STATIC : Descriptions.lifetime(pairs);
    long now = clock.millis() / 1000;
    return new Stored(ref.name(), ref.serial(), revision, now, lifetime, owner, pairs);
  }

  private static List<String> distinct(List<String> pairs) throws NinepException {
    return Pairs.merge(List.of(), Pairs.checkEven(pairs));
  }

  private static Stored owned(String user, Ref ref, @Nullable Stored current)
      throws NinepException {
    Stored service = ref.require(current);
    if (!service.owner().equals(user)) {
      throw NinepException.permissionDenied();
    }
    return service;
  }
}
