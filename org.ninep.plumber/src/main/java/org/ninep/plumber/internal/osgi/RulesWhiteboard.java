package org.ninep.plumber.internal.osgi;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.ninep.plumber.PlumbRules;
import org.ninep.plumber.internal.core.Exchange;
import org.ninep.plumber.internal.core.Rulebook;
import org.ninep.plumber.internal.rules.Rules;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.support.Workers;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Puts the rules of each {@link PlumbRules} service in force. Guarded by {@code this}. */
@Component(immediate = true)
public final class RulesWhiteboard {
  private static final Logger LOG = LoggerFactory.getLogger(RulesWhiteboard.class);

  /** How long a registration waits for its rules. Any that come later apply from then on. */
  private static final long PATIENCE_MILLIS = 500;

  private final Rulebook rulebook;
  private final Workers callers;

  /** The latest registration of each service, by its id. */
  private final Map<Long, Registration> latest = new HashMap<>();

  private final Map<Long, Contribution> inForce = new HashMap<>();

  /** A service's properties at one time. Each instance differs from every other. */
  private static final class Registration {
    final long id;
    final int ranking;
    final String name;

    Registration(Map<String, ?> properties) {
      id = (Long) requireNonNull(properties.get("service.id"));
      ranking = properties.get("service.ranking") instanceof Integer given ? given : 0;
      name = properties.get("ninep.rules.name") instanceof String given ? given : "service " + id;
    }
  }

  private record Contribution(long id, int ranking, Rules rules) {}

  @Activate
  public RulesWhiteboard(@Reference Exchange exchange) {
    this.rulebook = exchange.rules();
    this.callers = exchange.callers();
  }

  @Reference(
      cardinality = ReferenceCardinality.MULTIPLE,
      policy = ReferencePolicy.DYNAMIC,
      updated = "addRules")
  void addRules(PlumbRules service, Map<String, ?> properties) {
    Registration registration = new Registration(properties);
    synchronized (this) {
      latest.put(registration.id, registration);
    }
    try {
      CompletableFuture.runAsync(() -> load(service, registration), callers)
          .get(PATIENCE_MILLIS, TimeUnit.MILLISECONDS);
    } catch (TimeoutException e) {
      LOG.warn("the plumb rules {} are slow to come", Printable.excerpt(registration.name));
    } catch (ExecutionException | RejectedExecutionException e) {
      ignore(registration, e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  synchronized void removeRules(Map<String, ?> properties) {
    long id = new Registration(properties).id;
    latest.remove(id);
    inForce.remove(id);
    publish();
  }

  @Deactivate
  synchronized void deactivate() {
    latest.clear();
    inForce.clear();
    publish();
  }

  private void load(PlumbRules service, Registration registration) {
    try {
      Rules rules = rulebook.compile(registration.name, service.rules());
      synchronized (this) {
        if (latest.get(registration.id) == registration) {
          inForce.put(
              registration.id, new Contribution(registration.id, registration.ranking, rules));
          publish();
        }
      }
    } catch (Exception | Error e) {
      ignore(registration, e);
    }
  }

  private void publish() {
    rulebook.contribute(
        inForce.values().stream()
            .sorted(
                Comparator.comparingInt(Contribution::ranking)
                    .reversed()
                    .thenComparingLong(Contribution::id))
            .map(Contribution::rules)
            .toList());
  }

  private synchronized void ignore(Registration registration, Throwable failure) {
    if (latest.get(registration.id) == registration) {
      inForce.remove(registration.id);
      publish();
    }
    LOG.warn(
        "the plumb rules {} are ignored: {}",
        Printable.excerpt(registration.name),
        Printable.escape(NinepException.from(failure).getMessage()));
  }
}
