package org.ninep.registry.internal.osgi;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Threads;
import org.ninep.registry.RegistryListener;
import org.ninep.registry.internal.catalog.Catalog;
import org.ninep.registry.internal.core.Subscription;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Feeds each {@link RegistryListener}, on a thread of its own that ends when it is idle. */
@Component(service = {})
public final class ListenerWhiteboard {
  private static final Logger LOG = LoggerFactory.getLogger(ListenerWhiteboard.class);
  private static final String FILTER = "ninep.registry.filter";

  private final Running running;
  private final Map<Object, Feed> feeds = new ConcurrentHashMap<>();

  /** Makes an empty whiteboard. */
  @Activate
  public ListenerWhiteboard(@Reference Running running) {
    this.running = running;
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  void addListener(RegistryListener listener, Map<String, Object> properties) {
    Object id = Properties.id(properties);
    try {
      List<String> pairs = Properties.pairs(properties, FILTER);
      Feed feed = feeds.get(id);
      if (feed == null) {
        ExecutorService thread = Threads.timer("registry-listener-" + id);
        Catalog catalog = running.services().catalog();
        feeds.put(id, new Feed(new Subscription(catalog, pairs, listener, thread), thread));
      } else {
        feed.subscription.refilter(pairs);
      }
    } catch (NinepException e) {
      LOG.warn("registry: the filter of listener {} is refused: {}", id, e.getMessage());
    }
  }

  void updatedListener(RegistryListener listener, Map<String, Object> properties) {
    addListener(listener, properties);
  }

  void removeListener(Map<String, Object> properties) {
    Feed feed = feeds.remove(Properties.id(properties));
    if (feed != null) {
      feed.subscription.close();
      feed.thread.shutdownNow();
    }
  }

  private record Feed(Subscription subscription, ExecutorService thread) {}
}
