package org.ninep.registry.zookeeper.internal;

import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.ninep.registry.contract.TestRegistry;
import org.ninep.registry.store.StoreProvider;

/** Stores for tests. */
final class Fixtures {
  private Fixtures() {}

  static String freshPath() {
    return "/test/" + UUID.randomUUID();
  }

  /**
   * Returns the store with some settings, given as the names of {@link ZooKeeperConfig}'s methods.
   */
  static StoreProvider store(String connect, Map<String, Object> settings) {
    Map<String, Object> all = new HashMap<>(settings);
    all.put("connect", connect);
    all.putIfAbsent("session_timeout", 90_000);
    all.putIfAbsent("connect_timeout", 90_000);
    ZooKeeperConfig config =
        (ZooKeeperConfig)
            java.lang.reflect.Proxy.newProxyInstance(
                ZooKeeperConfig.class.getClassLoader(),
                new Class<?>[] {ZooKeeperConfig.class},
                (proxy, method, none) ->
                    all.getOrDefault(method.getName(), method.getDefaultValue()));
    return replica -> ZooKeeperStore.open(new Ensemble(config), replica);
  }

  static void awaitState(TestRegistry registry, String state) throws InterruptedException {
    await(() -> registry.services.status().get("store.state").toString().startsWith(state));
  }

  /** Waits for something that nothing announces. */
  static void await(BooleanSupplier condition) throws InterruptedException {
    while (!condition.getAsBoolean()) {
      TimeUnit.MILLISECONDS.sleep(10);
    }
  }
}
