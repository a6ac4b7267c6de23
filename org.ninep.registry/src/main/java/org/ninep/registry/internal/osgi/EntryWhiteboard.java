package org.ninep.registry.internal.osgi;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.ninep.protocol.NinepException;
import org.ninep.registry.internal.core.Advertisement;
import org.osgi.service.component.AnyService;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Registers each service that has {@link org.ninep.registry.RegistryEntry}'s properties. It reads
 * only those, so it neither starts the service nor needs to see its classes.
 */
@Component(service = {})
public final class EntryWhiteboard {
  private static final Logger LOG = LoggerFactory.getLogger(EntryWhiteboard.class);
  private static final String NAME = "ninep.registry.name";
  private static final String ATTRIBUTES = "ninep.registry.attributes";

  private final RegistryCore core;
  private final Map<Object, Advertisement> entries = new ConcurrentHashMap<>();

  /** Makes an empty whiteboard. */
  @Activate
  public EntryWhiteboard(@Reference RegistryCore core) {
    this.core = core;
  }

  @Reference(
      service = AnyService.class,
      target = "(" + NAME + "=*)",
      cardinality = ReferenceCardinality.MULTIPLE,
      policy = ReferencePolicy.DYNAMIC)
  void addEntry(Map<String, Object> properties) {
    Object id = ContributorProperties.id(properties);
    try {
      if (!(properties.get(NAME) instanceof String name)) {
        throw new NinepException(NAME + " must be one string");
      }
      entries
          .computeIfAbsent(
              id, same -> new Advertisement(core.services(), core.scheduler(), core.owner()))
          .show(name, ContributorProperties.pairs(properties, ATTRIBUTES));
    } catch (NinepException e) {
      LOG.warn("registry: the entry of service {} is refused: {}", id, e.getMessage());
    }
  }

  void updatedEntry(Map<String, Object> properties) {
    addEntry(properties);
  }

  void removeEntry(Map<String, Object> properties) {
    Advertisement entry = entries.remove(ContributorProperties.id(properties));
    if (entry != null) {
      entry.close();
    }
  }
}
