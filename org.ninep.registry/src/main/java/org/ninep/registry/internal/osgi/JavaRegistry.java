package org.ninep.registry.internal.osgi;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Function;
import org.ninep.protocol.NinepException;
import org.ninep.registry.Registration;
import org.ninep.registry.Registry;
import org.ninep.registry.RegistryListener;
import org.ninep.registry.Service;
import org.ninep.registry.Watch;
import org.ninep.registry.internal.catalog.CatalogEntry;
import org.ninep.registry.internal.catalog.Entries;
import org.ninep.registry.internal.catalog.Filter;
import org.ninep.registry.internal.catalog.Pairs;
import org.ninep.registry.internal.core.Ref;
import org.ninep.registry.internal.core.Services;
import org.ninep.registry.internal.core.Subscription;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ServiceScope;

/** The {@link Registry} of one calling bundle, whose registrations end when it lets go. */
@Component(scope = ServiceScope.BUNDLE)
public final class JavaRegistry implements Registry {
  private final Services services;
  private final String user;
  private final Executor callbacks;
  private final Set<Watch> watches = ConcurrentHashMap.newKeySet();
  private final Set<Registration> open = ConcurrentHashMap.newKeySet();
  private volatile boolean released;

  /** Makes a bundle's view of the registry. */
  @Activate
  public JavaRegistry(@Reference RegistryCore core) {
    services = core.services();
    user = core.owner();
    callbacks = core.callbacks();
  }

  @Deactivate
  void deactivate() {
    released = true;
    open.forEach(Registration::close);
    watches.forEach(Watch::close);
  }

  @Override
  public long version() {
    return services.catalog().version();
  }

  @Override
  public Optional<Service> get(String name) {
    return Optional.ofNullable(services.catalog().get(name)).map(CatalogEntry::toService);
  }

  @Override
  public List<Service> find(Map<String, String> pairs) {
    Filter filter = new Filter(pairs(pairs));
    Entries candidates = services.catalog().candidates(filter);
    FoundServices found = new FoundServices();
    for (CatalogEntry entry = candidates.from(0);
        entry != null;
        entry = candidates.from(entry.id() + 1)) {
      if (filter.matches(entry)) {
        found.addEntry(entry);
      }
    }
    return found;
  }

  @Override
  public CompletionStage<Registration> register(String name, Map<String, String> attributes) {
    return apart(
        services
            .register(user, requireNonNull(name), pairs(attributes))
            .thenApply(this::hold)
            .exceptionallyCompose(
                e -> failedFuture(Services.explain(NinepException.from(e), name))));
  }

  @Override
  public CompletionStage<Void> update(String name, Map<String, String> attributes) {
    return onService(name, ref -> services.update(user, ref, pairs(attributes)));
  }

  @Override
  public CompletionStage<Void> unset(String name, String attribute) {
    return onService(name, ref -> services.unset(user, ref, attribute));
  }

  @Override
  public Watch watch(Map<String, String> filter, RegistryListener listener) {
    Watch watch =
        new Subscription(services.catalog(), pairs(filter), requireNonNull(listener), callbacks);
    watches.add(watch);
    if (released) {
      watch.close();
    }
    return () -> {
      watches.remove(watch);
      watch.close();
    };
  }

  @Override
  public CompletionStage<Void> remove(String name) {
    return onService(name, ref -> services.remove(user, ref));
  }

  private CompletionStage<Void> onService(
      String name, Function<Ref, CompletableFuture<Void>> action) {
    CatalogEntry entry = services.catalog().get(name);
    return entry == null
        ? failedFuture(NinepException.notFound())
        : apart(action.apply(Ref.to(entry.stored())));
  }

  private Registration hold(Ref ref) {
    Registration registration = new Held(ref);
    open.add(registration);
    if (released) {
      registration.close();
    }
    return registration;
  }

  /** Keeps what a caller chains to a stage off the store's thread, and cancelling off our own. */
  private <T> CompletionStage<T> apart(CompletableFuture<T> stage) {
    return stage.isDone() ? stage : stage.whenCompleteAsync((result, failure) -> {}, callbacks);
  }

  private static List<String> pairs(Map<String, String> attributes) {
    return List.copyOf(Pairs.of(attributes));
  }

  private final class Held implements Registration {
    private final Ref ref;

    Held(Ref ref) {
      this.ref = ref;
    }

    @Override
    public CompletionStage<Void> update(Map<String, String> attributes) {
      return apart(services.update(user, ref, pairs(attributes)));
    }

    @Override
    public CompletionStage<Void> unset(String attribute) {
      return apart(services.unset(user, ref, attribute));
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored")
    public void close() {
      if (open.remove(this)) {
        services.release(ref);
      }
    }
  }
}
