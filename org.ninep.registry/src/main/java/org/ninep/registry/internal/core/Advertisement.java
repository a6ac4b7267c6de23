package org.ninep.registry.internal.core;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;
import org.ninep.registry.store.Stored;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps one entry in step with what a contributor asks for. While its name is taken, or the store
 * is out of reach, it tries again; if the entry is removed, it puts it back. Guarded by itself; it
 * has at most one edit under way.
 */
public final class Advertisement implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Advertisement.class);
  private static final Duration RETRY = Duration.ofSeconds(1);

  private final Services services;
  private final Scheduler scheduler;
  private final String owner;
  private @Nullable Description wanted;
  private @Nullable Description shown;
  private @Nullable Description complainedOf;
  private @Nullable Ref ref;
  private Runnable cancelRetry = () -> {};
  private boolean busy;

  /** Whether the entry may have been removed since it was last written. */
  private boolean stale;

  /** Makes an advertisement that shows nothing yet. */
  public Advertisement(Services services, Scheduler scheduler, String owner) {
    this.services = services;
    this.scheduler = scheduler;
    this.owner = owner;
  }

  /** Adds or changes the entry, without waiting. */
  public void show(String name, List<String> pairs) throws NinepException {
    if (services.create(name, owner, pairs, false).lifetime() != Stored.Lifetime.HELD) {
      throw new NinepException("an entry that leaves with its service cannot persist or be leased");
    }
    want(new Description(name, pairs));
  }

  /** Removes the entry, without waiting. */
  @Override
  public void close() {
    want(null);
  }

  private void want(@Nullable Description description) {
    synchronized (this) {
      wanted = description;
    }
    advance();
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  private void advance() {
    Description description;
    Ref held;
    synchronized (this) {
      if (busy || (Objects.equals(wanted, shown) && (!stale || ref == null))) {
        return;
      }
      busy = true;
      stale = false;
      description = wanted;
      held = ref;
    }
    if (held != null && (description == null || !description.name.equals(held.name()))) {
      services.withdraw(held).whenComplete((done, retried) -> now(null, null));
    } else if (description != null) {
      CompletableFuture<Ref> edit =
          held == null
              ? services.register(owner, description.name, description.pairs)
              : services.replace(owner, held, description.pairs).thenApply(done -> held);
      edit.whenComplete(
          (made, failure) -> {
            if (failure == null) {
              now(made, description);
            } else {
              failed(held, description, NinepException.from(failure));
            }
          });
    }
  }

  private void now(@Nullable Ref made, @Nullable Description description) {
    synchronized (this) {
      if (ref != null) {
        services.mirror().onRemoval.remove(ref.serial());
      }
      if (made != null) {
        services.mirror().onRemoval.put(made.serial(), this::removed);
        stale |= !made.is(services.mirror().current(made.name()));
      }
      ref = made;
      shown = description;
      busy = false;
    }
    advance();
  }

  private void removed() {
    synchronized (this) {
      stale = true;
    }
    advance();
  }

  private void failed(@Nullable Ref held, Description description, NinepException failure) {
    if (held != null && failure.errno() == NinepException.ENOENT) {
      services.mirror().held.remove(held.serial());
      now(null, null);
      return;
    }
    synchronized (this) {
      busy = false;
      stale = true;
      if (description.equals(complainedOf)) {
        cancelRetry.run();
        cancelRetry = scheduler.after(RETRY, this::advance);
        return;
      }
      complainedOf = description;
    }
    LOG.warn(
        "registry entry {} must wait: {}",
        Printable.excerpt(description.name),
        Services.explain(failure, description.name).getMessage());
    advance();
  }

  private record Description(String name, List<String> pairs) {}
}
