package org.ninep.cs.internal;

import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.ninep.cs.AddressSource;
import org.ninep.cs.internal.host.GuardedSource;
import org.ninep.registry.Registry;
import org.osgi.framework.ServiceReference;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.osgi.service.component.annotations.ReferencePolicyOption;

/**
 * Gives cs the registry and the address sources. It provides no service, so a source may use any.
 * What is bound is guarded by {@code this}.
 */
@Component(service = {})
public final class AddressWhiteboard {
  private final Cs cs;
  private final Map<ServiceReference<AddressSource>, GuardedSource> sources = new HashMap<>();
  private @Nullable Object registry;

  /** Makes an empty whiteboard. */
  @Activate
  public AddressWhiteboard(@Reference Cs cs) {
    this.cs = cs;
  }

  /** The parameter is an Object so that this class can be examined when the registry is absent. */
  @Reference(
      service = Registry.class,
      cardinality = ReferenceCardinality.OPTIONAL,
      policy = ReferencePolicy.DYNAMIC,
      policyOption = ReferencePolicyOption.GREEDY)
  synchronized void setRegistry(Object service) {
    registry = service;
    cs.fallbacks().useRegistry(new RegisteredServers(service));
  }

  /** A replacement is set before the old one is unset. */
  synchronized void unsetRegistry(Object service) {
    if (service.equals(registry)) {
      registry = null;
      cs.fallbacks().useRegistry(null);
    }
  }

  @Reference(
      cardinality = ReferenceCardinality.MULTIPLE,
      policy = ReferencePolicy.DYNAMIC,
      updated = "addSource",
      unbind = "removeSource")
  synchronized void addSource(AddressSource source, ServiceReference<AddressSource> reference) {
    Object name = reference.getProperty("component.name");
    GuardedSource added =
        new GuardedSource(
            name == null ? source.getClass().getName() : name.toString(),
            source,
            strings(reference.getProperty("ninep.address.domain")));
    sourcesChanged(sources.put(reference, added));
  }

  synchronized void removeSource(ServiceReference<AddressSource> reference) {
    sourcesChanged(sources.remove(reference));
  }

  private void sourcesChanged(@Nullable GuardedSource gone) {
    cs.fallbacks()
        .useSources(
            sources.entrySet().stream()
                .sorted((one, other) -> other.getKey().compareTo(one.getKey()))
                .map(Map.Entry::getValue)
                .toList());
    if (gone != null) {
      gone.close();
    }
  }

  private static List<String> strings(@Nullable Object property) {
    if (property instanceof Object[] array) {
      return strings(Arrays.asList(array));
    } else if (property instanceof Collection<?> values) {
      return values.stream().map(String::valueOf).toList();
    }
    return property == null ? List.of() : List.of(property.toString());
  }
}
