package org.ninep.registry.zookeeper.internal;

import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import org.apache.curator.test.InstanceSpec;
import org.ninep.registry.contract.TestRegistry;
import org.ninep.registry.store.StoreProvider;

/** Ensembles on loopback, and stores on them. */
final class Fixtures {
  private Fixtures() {}

  /** Describes a node that is patient enough for a busy machine, and does not sync its disk. */
  static InstanceSpec node() {
    Map<String, Object> settings =
        Map.of(
            "clientPortAddress", "127.0.0.1",
            "admin.enableServer", "false",
            "forceSync", "no",
            "preAllocSize", "1024",
            "initLimit", "40",
            "syncLimit", "40",
            "maxSessionTimeout", "120000");
    return new InstanceSpec(null, -1, -1, -1, true, -1, 500, 0, settings, "127.0.0.1");
  }

  static String freshPath() {
    return "/test/" + UUID.randomUUID();
  }

  /** Returns the store with some settings, given as the names of {@link Config}'s methods. */
  static StoreProvider store(String connect, Map<String, Object> settings) {
    Map<String, Object> all = new HashMap<>(settings);
    all.put("connect", connect);
    all.putIfAbsent("session_timeout", 90_000);
    all.putIfAbsent("connect_timeout", 90_000);
    Config config =
        (Config)
            java.lang.reflect.Proxy.newProxyInstance(
                Config.class.getClassLoader(),
                new Class<?>[] {Config.class},
                (proxy, method, none) ->
                    all.getOrDefault(method.getName(), method.getDefaultValue()));
    return replica -> ZooKeeperStore.open(new Ensemble(config), replica);
  }

  /** Waits for a state of the store, which nothing announces. */
  static void awaitState(TestRegistry registry, String state) throws InterruptedException {
    while (!registry.services.status().get("store.state").toString().startsWith(state)) {
      TimeUnit.MILLISECONDS.sleep(10);
    }
  }
}
