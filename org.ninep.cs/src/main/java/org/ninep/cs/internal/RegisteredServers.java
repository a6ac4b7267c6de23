package org.ninep.cs.internal;

import java.util.ArrayDeque;
import java.util.Deque;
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
    List<Service> found = registry.find(Map.of("name", server));
    Deque<String> names = new ArrayDeque<>();
    // A service that is left in the list once read takes more memory than it does in the registry.
    while (!found.isEmpty()) {
      Service service = found.remove(found.size() - 1);
      // To the registry, * is any value.
      if (server.equals(service.attributes().get("name"))) {
        names.addFirst(service.name());
      }
    }
    return List.copyOf(names);
  }
}
