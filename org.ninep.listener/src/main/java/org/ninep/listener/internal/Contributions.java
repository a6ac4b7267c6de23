package org.ninep.listener.internal;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.server.Server;
import org.ninep.protocol.support.Printable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Services of one kind that each want a name in the server. The first to ask for a name has it, and
 * the next takes over when that one leaves. All state is guarded by this.
 */
final class Contributions<T> {
  private static final Logger LOG = LoggerFactory.getLogger(Contributions.class);

  /** Adds a service to the server. */
  interface Installer<T> {
    Server.Registration install(String name, T service) throws NinepException;
  }

  private record Offer<T>(String name, T service) {}

  private final String property;
  private final Installer<T> installer;
  private final Map<Object, Offer<T>> offers = new LinkedHashMap<>();
  private final Map<Object, Server.Registration> installed = new HashMap<>();

  Contributions(String property, Installer<T> installer) {
    this.property = property;
    this.installer = installer;
  }

  /** Takes a new service, or one whose properties have changed. */
  synchronized void put(T service, Map<String, Object> properties) {
    Object id = id(properties);
    Offer<T> before = offers.get(id);
    if (before != null && before.name().equals(properties.get(property))) {
      return;
    }
    remove(properties);
    if (properties.get(property) instanceof String name) {
      Offer<T> offer = new Offer<>(name, service);
      offers.put(id, offer);
      install(id, offer);
    } else {
      LOG.warn("service {} is left out: it has no {} property", id, property);
    }
  }

  synchronized void remove(Map<String, Object> properties) {
    Offer<T> leaving = offers.remove(id(properties));
    Server.Registration registration = installed.remove(id(properties));
    if (leaving != null && registration != null) {
      registration.close();
      for (Map.Entry<Object, Offer<T>> next : offers.entrySet()) {
        if (next.getValue().name().equals(leaving.name())
            && install(next.getKey(), next.getValue())) {
          return;
        }
      }
    }
  }

  /** Waits some time for a service to have a name, and returns whether one does. */
  synchronized boolean await(String name, Duration time) throws InterruptedException {
    long deadline = System.nanoTime() + time.toNanos();
    while (offers.values().stream().noneMatch(offer -> offer.name().equals(name))) {
      long left = deadline - System.nanoTime();
      if (left <= 0) {
        return false;
      }
      TimeUnit.NANOSECONDS.timedWait(this, left);
    }
    return true;
  }

  private boolean install(Object id, Offer<T> offer) {
    try {
      installed.put(id, installer.install(offer.name(), offer.service()));
      notifyAll();
      return true;
    } catch (NinepException | RuntimeException e) {
      LOG.warn(
          "service {} is left out: {}", id, Printable.escape(NinepException.from(e).getMessage()));
      return false;
    }
  }

  private static Object id(Map<String, Object> properties) {
    return requireNonNull(properties.get("service.id"));
  }
}
