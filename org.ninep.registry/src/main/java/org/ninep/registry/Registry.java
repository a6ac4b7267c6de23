package org.ninep.registry;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ProviderType;

/**
 * The registry that is served as the tree {@code registry}, for callers in the same framework.
 *
 * <pre>{@code
 * List<Service> printers = registry.find(Map.of("kind", "printer"));
 * registry.register("tcp!print!515", Map.of("kind", "printer")).thenAccept(this::keep);
 * }</pre>
 *
 * <p>Any thread may call, and no method blocks. Reads come from memory. A change is visible, and on
 * disk if it is to be kept, when its stage ends; a refusal fails the stage with a {@link
 * org.ninep.protocol.NinepException}. Callers act as the user that the server runs as.
 *
 * <p>{@link RemoteRegistry} is the same for any other program. Its reads wait for the server.
 */
@ProviderType
public interface Registry {
  /** Returns the version, which each change raises by one and which never goes back. */
  long version();

  /** Returns the service that has a name. */
  Optional<Service> get(String name);

  /**
   * Returns the services that have all of some attributes with the given values, oldest first. The
   * value {@code *} matches any. The time taken depends on how many services have the rarest of the
   * pairs, not on the size of the registry. The list is the caller's, to sort or change.
   */
  List<Service> find(Map<String, String> filter);

  /**
   * Adds a service, as a write to {@code new} does. It stays until its registration is closed or
   * the calling bundle releases the registry, or longer if it has {@code persist} or {@code lease}.
   */
  CompletionStage<Registration> register(String name, Map<String, String> attributes);

  /** Adds attributes to a service, and changes the values of those that it has. */
  CompletionStage<Void> update(String name, Map<String, String> attributes);

  /** Takes an attribute away from a service. It is no error if the service lacks it. */
  default CompletionStage<Void> unset(String name, String attribute) {
    throw new UnsupportedOperationException("unset");
  }

  /** Removes a service, whether or not it is persistent. */
  CompletionStage<Void> remove(String name);

  /**
   * Tells a listener of the services that match a filter, as {@link #find} takes it, and then of
   * each change to them, until the watch is closed or the caller releases the registry.
   */
  default Watch watch(Map<String, String> filter, RegistryListener listener) {
    throw new UnsupportedOperationException("watch");
  }
}
