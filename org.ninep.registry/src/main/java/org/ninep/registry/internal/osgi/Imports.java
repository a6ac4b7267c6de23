package org.ninep.registry.internal.osgi;

import java.util.Dictionary;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.ninep.registry.Change;
import org.ninep.registry.RegistryListener;
import org.ninep.registry.Service;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Filter;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Registers the entries that pass a filter as OSGi services of the type {@link Service}.
 *
 * <p>Every property has a prefix of ours, so a client cannot set one that the framework or a
 * whiteboard acts on. That includes {@link EntryWhiteboard}'s, so an import is never advertised
 * back. The listener's calls come one at a time, and only {@link #close} runs beside them. No lock
 * is held, since registering runs other bundles' code.
 */
final class Imports implements RegistryListener, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Imports.class);

  private final BundleContext context;
  private final Map<String, Import> imports = new ConcurrentHashMap<>();
  private volatile Choice choice;
  private volatile boolean closed;

  /** After a reset, the imports that have not been told of again. */
  private final Set<String> unseen = new HashSet<>();

  private boolean complained;

  /** Which entries to import, and how many at most. */
  record Choice(Filter filter, int limit) {}

  private record Import(Service service, ServiceRegistration<Service> registration) {}

  Imports(BundleContext context, Choice choice) {
    this.context = context;
    this.choice = choice;
  }

  /** Sets the choice for the entries that the listener is told of from now on. */
  void choose(Choice changed) {
    choice = changed;
  }

  @Override
  public void changed(Change change) {
    Service service = change.service();
    unseen.remove(service.name());
    Import before = imports.get(service.name());
    Dictionary<String, String> properties = properties(service);
    if (change.kind() == Change.Kind.REMOVE || !choice.filter.match(properties)) {
      unregister(imports.remove(service.name()));
    } else if (before == null ? hasRoom() : !before.service.equals(service)) {
      // A Service is immutable. The new one comes first, so that a reference is never left empty.
      Import now = new Import(service, context.registerService(Service.class, service, properties));
      unregister(imports.put(service.name(), now));
    }
    if (closed) {
      close();
    }
  }

  @Override
  public void reset() {
    unseen.addAll(imports.keySet());
  }

  @Override
  public void caughtUp(long version) {
    unseen.forEach(name -> unregister(imports.remove(name)));
    unseen.clear();
  }

  @Override
  public void close() {
    closed = true;
    imports.keySet().forEach(name -> unregister(imports.remove(name)));
  }

  private boolean hasRoom() {
    int limit = choice.limit;
    boolean room = imports.size() - unseen.size() < limit;
    if (!room && !complained) {
      complained = true;
      LOG.warn(
          "registry: over the limit of {} imported services (max.imports): narrow import.filter",
          limit);
    }
    return room;
  }

  /** The framework refuses two keys that differ only in case, so the first of them stands. */
  private static Dictionary<String, String> properties(Service service) {
    Map<String, String> properties = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    properties.put("ninep.service.name", service.name());
    properties.put("ninep.service.owner", service.owner());
    service.attributes().forEach((attr, value) -> properties.putIfAbsent("attr." + attr, value));
    return FrameworkUtil.asDictionary(properties);
  }

  private static void unregister(@Nullable Import gone) {
    try {
      if (gone != null) {
        gone.registration.unregister();
      }
    } catch (IllegalStateException bundleStopped) {
      LOG.debug("the framework has unregistered {} already", gone);
    }
  }
}
