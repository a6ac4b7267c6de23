package org.ninep.registry;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A registered service, as it was at one moment.
 *
 * @param name its name, which is unique in the registry and often a dial string
 * @param owner the user who may change or remove it
 * @param attributes its description, in the order in which the attributes were first set
 */
public record Service(String name, String owner, Map<String, String> attributes) {
  /** Copies the attributes, keeping their order. */
  public Service {
    attributes = Collections.unmodifiableMap(new LinkedHashMap<>(attributes));
  }
}
