package org.ninep.registry.internal.osgi;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.ninep.protocol.NinepException;
import org.ninep.registry.RegistryListener;
import org.ninep.registry.internal.core.Subscription;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Feeds each {@link RegistryListener}. It provides no service, so a listener may use any. */
@Component(service = {})
public final class ListenerWhiteboard {
  private static final Logger LOG = LoggerFactory.getLogger(ListenerWhiteboard.class);
  private static final String FILTER = "ninep.registry.filter";

  private final RegistryCore core;
  private final Map<Object, Subscription> feeds = new ConcurrentHashMap<>();

  /** Makes an empty whiteboard. */
  @Activate
  public ListenerWhiteboard(@Reference RegistryCore core) {
    this.core = core;
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  void addListener(RegistryListener listener, Map<String, Object> properties) {
    Object id = ContributorProperties.id(properties);
    try {
      List<String> pairs = ContributorProperties.pairs(properties, FILTER);
      Subscription feed = feeds.get(id);
      if (feed == null) {
        feeds.put(
            id, new Subscription(core.services().catalog(), pairs, listener, core.callbacks()));
      } else {
        feed.refilter(pairs);
      }
    } catch (NinepException e) {
      LOG.warn("registry: the filter of listener {} is refused: {}", id, e.getMessage());
    }
  }

  void updatedListener(RegistryListener listener, Map<String, Object> properties) {
    addListener(listener, properties);
  }

  void removeListener(Map<String, Object> properties) {
    Subscription feed = feeds.remove(ContributorProperties.id(properties));
    if (feed != null) {
      feed.close();
    }
  }
}
