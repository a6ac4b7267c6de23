package org.ninep.launch;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleException;

/** Installs each optional bundle, once, when the settings first ask for it. Guarded by this. */
final class OptionalBundles {
  private final Bundles bundles;
  private final Settings settings;
  private boolean following;

  OptionalBundles(Bundles bundles, Settings settings) {
    this.bundles = bundles;
    this.settings = settings;
  }

  /** Installs and returns those that the registry and the listener will need. */
  synchronized List<Bundle> beforeServices() throws BundleException {
    List<Bundle> wanted = new ArrayList<>();
    boolean clustered =
        settings.get(Pids.REGISTRY, "store").equals("zookeeper")
            || settings.hasFile(Pids.ZOOKEEPER);
    if (clustered && !bundles.isInstalled(Pids.ZOOKEEPER)) {
      wanted.add(bundles.install(Pids.ZOOKEEPER));
    }
    String listen = settings.get(Pids.LISTENER, "listen");
    boolean logins = listen.contains("p9any!") || listen.contains("inferno!");
    if (logins && !bundles.isInstalled(Pids.AUTH)) {
      wanted.add(bundles.install(Pids.AUTH));
    }
    return wanted;
  }

  /** Installs and returns the bundle that serves HTTP, if it has an address. */
  synchronized Optional<Bundle> http() throws BundleException {
    if (settings.get(Pids.HTTP, "address").isEmpty() || bundles.isInstalled(Pids.HTTP)) {
      return Optional.empty();
    }
    Bundles.start(bundles.install(Bundles.HTTP_LIBRARIES));
    return Optional.of(bundles.install(Pids.HTTP));
  }

  /** From now on, {@link #update} starts what changed settings ask for. */
  synchronized void follow() {
    following = true;
    update();
  }

  synchronized void update() {
    try {
      if (following) {
        Bundles.start(beforeServices());
        Bundles.start(http().stream().toList());
      }
    } catch (BundleException | IllegalStateException e) {
      Log.error(Log.describe(e));
    }
  }
}
