package org.ninep.registry.zookeeper.internal;

import java.io.IOException;
import org.ninep.registry.store.Replica;
import org.ninep.registry.store.Store;
import org.ninep.registry.store.StoreProvider;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.condition.Condition;

/** Provides the ZooKeeper store, while it is the one that is configured. */
@Component(configurationPid = {ZooKeeperConfig.PID, ZooKeeperConfig.PID + ".flags"})
public final class ZooKeeperProvider implements StoreProvider {
  private final ZooKeeperConfig config;

  /** Connects to nothing yet. Bad settings are reported by {@link #open}, and stop the registry. */
  @Activate
  public ZooKeeperProvider(
      @Reference(target = "(&(osgi.condition.id=" + CHOICE + ")(store=zookeeper))")
          Condition chosen,
      ZooKeeperConfig config) {
    this.config = config;
  }

  @Override
  public Store open(Replica replica) throws IOException {
    return ZooKeeperStore.open(new Ensemble(config), replica);
  }
}
