package org.ninep.cs.internal;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.ninep.registry.Registry;
import org.ninep.registry.Service;

/**
 * Finds servers in the registry. No other class names the registry's types, and this one is loaded
 * only once there is a registry, so cs runs without that bundle.
 */
final class RegisteredServers implements Function<String, List<String>> {
  private final Registry registry;

  RegisteredServers(Object registry) {
    this.registry = (Registry) registry;
  }

  /** Calls take turns, so that only one list as long as the registry is ever being made. */
  @Override
  public synchronized List<String> apply(String server) {
    return registry.find(Map.of("name", server)).stream()
        // To the registry, * is any value.
        .filter(service -> server.equals(service.attributes().get("name")))
        .map(Service::name)
        .toList();
  }
}
