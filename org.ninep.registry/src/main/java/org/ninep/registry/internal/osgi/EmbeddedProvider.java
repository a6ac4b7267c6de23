package org.ninep.registry.internal.osgi;

import java.io.File;
import java.io.IOException;
import org.ninep.protocol.support.Host;
import org.ninep.registry.internal.embedded.EmbeddedStore;
import org.ninep.registry.store.Replica;
import org.ninep.registry.store.Store;
import org.ninep.registry.store.StoreProvider;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.condition.Condition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Provides the embedded store, while it is the one that is configured. */
@Component(configurationPid = {Config.PID, Config.FLAGS})
public final class EmbeddedProvider implements StoreProvider {
  private static final Logger LOG = LoggerFactory.getLogger(EmbeddedProvider.class);

  private final BundleContext context;
  private volatile String state;

  /** Notes where the store is, but touches nothing. */
  @Activate
  public EmbeddedProvider(
      BundleContext context,
      @Reference(target = "(&(osgi.condition.id=" + CHOICE + ")(store=embedded))") Condition chosen,
      Config config) {
    this.context = context;
    state = config.state();
  }

  @Modified
  void modified(Config config) {
    if (!config.state().equals(state)) {
      state = config.state();
      LOG.warn("registry: the new state folder is used once the bundle is started again");
    }
  }

  @Override
  public Store open(Replica replica) throws IOException {
    String shared = context.getProperty(Host.STATE_PROPERTY);
    File standard = shared == null ? context.getDataFile("registry") : new File(shared, "registry");
    File folder = state.isEmpty() ? standard : new File(state);
    if (folder == null) {
      throw new IOException("registry: this framework has no data area: set state");
    }
    return EmbeddedStore.open(folder.toPath(), replica);
  }
}
