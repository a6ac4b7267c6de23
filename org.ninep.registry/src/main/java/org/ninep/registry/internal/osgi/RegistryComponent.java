package org.ninep.registry.internal.osgi;

import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.FileWatch;
import org.ninep.protocol.support.Loader;
import org.ninep.protocol.support.Printable;
import org.ninep.registry.store.StoreProvider;
import org.osgi.annotation.bundle.Capability;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Has the store opened and the static services loaded. The settings are guarded by this object. */
@Component(
    service = {},
    configurationPid = {Config.PID, Config.FLAGS})
@Capability(
    namespace = "osgi.service",
    attribute = "objectClass:List<String>=\"org.ninep.registry.internal.osgi.RegistryCore\"")
public final class RegistryComponent {
  private static final Logger LOG = LoggerFactory.getLogger(RegistryComponent.class);

  private final Loader<RegistrySettings, RegistryCore> loader;
  private final FileWatch hangUps;
  private RegistrySettings settings;

  /** Starts the registry, or throws an exception whose message is one line for the operator. */
  @Activate
  public RegistryComponent(BundleContext context, @Reference StoreProvider store, Config config)
      throws NinepException {
    synchronized (this) {
      settings = RegistrySettings.of(config, 0);
      loader =
          new Loader<>(
              context,
              RegistryCore.class,
              first -> new RegistryCore(store, first),
              RegistryCore::configure);
      loader.configure(settings);
      hangUps = FileWatch.onRequest("registry-watch", this::readAgain);
    }
  }

  @Modified
  synchronized void modified(Config config) {
    try {
      settings = RegistrySettings.of(config, settings.round());
      loader.configure(settings);
    } catch (NinepException e) {
      LOG.error("{}; the old settings stay", Printable.escape(e.getMessage()));
    }
  }

  @Deactivate
  void deactivate() {
    hangUps.close();
    loader.close();
  }

  private synchronized void readAgain() {
    settings = settings.nextRound();
    loader.configure(settings);
  }
}
