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
 * is out of reach, it tries again. Guarded by itself; it has at most one edit under way.
 */
public final class Advertisement implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Advertisement.class);
  private static final Duration RETRY = Duration.ofSeconds(1);

  private final Services services;
  private final Scheduler scheduler;
  private final String owner;
  private @Nullable Wish wanted;
  private @Nullable Wish shown;
  private @Nullable Wish complainedOf;
  private @Nullable Ref ref;
  private Runnable cancelRetry = () -> {};
  private boolean busy;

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
    want(new Wish(name, pairs));
  }

  /** Removes the entry, without waiting. */
  @Override
  public void close() {
    want(null);
  }

  private void want(@Nullable Wish wish) {
    synchronized (this) {
      wanted = wish;
    }
    advance();
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  private void advance() {
    Wish wish;
    Ref held;
    synchronized (this) {
      if (busy || Objects.equals(wanted, shown)) {
        return;
      }
      busy = true;
      wish = wanted;
      held = ref;
    }
    if (held != null && (wish == null || !wish.name.equals(held.name()))) {
      services.withdraw(held).whenComplete((done, retried) -> now(null, null));
    } else if (wish != null) {
      CompletableFuture<Ref> edit =
          held == null
              ? services.register(owner, wish.name, wish.pairs)
              : services.replace(owner, held, wish.pairs).thenApply(done -> held);
      edit.whenComplete(
          (made, failure) -> {
            if (failure == null) {
              now(made, wish);
            } else {
              failed(held, wish, NinepException.from(failure));
            }
          });
    }
  }

  private void now(@Nullable Ref made, @Nullable Wish wish) {
    synchronized (this) {
      ref = made;
      shown = wish;
      busy = false;
    }
    advance();
  }

  private void failed(@Nullable Ref held, Wish wish, NinepException failure) {
    if (held != null && failure.errno() == NinepException.ENOENT) {
      services.copy().held.remove(held.serial());
      now(null, null);
      return;
    }
    synchronized (this) {
      busy = false;
      if (wish.equals(complainedOf)) {
        cancelRetry.run();
        cancelRetry = scheduler.after(RETRY, this::advance);
        return;
      }
      complainedOf = wish;
    }
    LOG.warn("registry entry {} must wait: {}", Printable.excerpt(wish.name), failure.getMessage());
    advance();
  }

  private record Wish(String name, List<String> pairs) {}
}
