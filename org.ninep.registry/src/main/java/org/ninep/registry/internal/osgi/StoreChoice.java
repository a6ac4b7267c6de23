package org.ninep.registry.internal.osgi;

import java.util.Dictionary;
import java.util.Map;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;
import org.ninep.registry.store.StoreProvider;
import org.osgi.annotation.bundle.Capability;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.condition.Condition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Shows the configured {@code store} as a property of a condition, so that Declarative Services
 * starts the one provider that asks for it. The condition is registered by hand, so that it never
 * shows a value that was refused.
 */
@Component(
    service = {},
    configurationPid = {Config.PID, Config.FLAGS})
@Capability(
    namespace = "osgi.service",
    attribute = "objectClass:List<String>=\"org.osgi.service.condition.Condition\"")
public final class StoreChoice {
  private static final Logger LOG = LoggerFactory.getLogger(StoreChoice.class);

  private final ServiceRegistration<Condition> condition;

  /** Refuses a store that nothing provides, for which the registry would wait without a word. */
  @Activate
  public StoreChoice(BundleContext context, Config config) throws NinepException {
    condition = context.registerService(Condition.class, Condition.INSTANCE, properties(config));
  }

  @Modified
  void modified(Config config) {
    try {
      condition.setProperties(properties(config));
    } catch (NinepException e) {
      LOG.error("{}; the old store stays", e.getMessage());
    }
  }

  @Deactivate
  void deactivate() {
    condition.unregister();
  }

  private static Dictionary<String, String> properties(Config config) throws NinepException {
    String store = config.store();
    if (!store.equals("embedded") && !store.equals("zookeeper")) {
      throw RegistrySettings.KEYS.bad(
          "store", "must be embedded or zookeeper, not " + Printable.excerpt(store));
    }
    return FrameworkUtil.asDictionary(
        Map.of(Condition.CONDITION_ID, StoreProvider.CHOICE, "store", store));
  }
}
