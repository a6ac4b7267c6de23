package org.ninep.launch;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceReference;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.cm.ConfigurationEvent;
import org.osgi.service.cm.SynchronousConfigurationListener;

/**
 * Gives Configuration Admin the flags. Each bundle reads two configurations: {@code PID}, which a
 * file in etc/ replaces whole, and then {@code PID.flags}, which no file touches.
 *
 * <p>Felix's SCR ignores the second unless the first exists, so an empty one stands in for a file.
 */
final class FlagConfigurations implements SynchronousConfigurationListener {
  private final Bundle framework;
  private final Map<String, Long> changeCounts = new ConcurrentHashMap<>();

  private FlagConfigurations(Bundle framework) {
    this.framework = framework;
  }

  static void install(Bundle framework, Map<String, Map<String, Object>> flags) throws IOException {
    FlagConfigurations keeper = new FlagConfigurations(framework);
    for (Map.Entry<String, Map<String, Object>> entry : flags.entrySet()) {
      keeper.keep(entry.getKey());
      admin(framework)
          .getConfiguration(entry.getKey() + ".flags", "?")
          .update(FrameworkUtil.asDictionary(entry.getValue()));
    }
    framework
        .getBundleContext()
        .registerService(SynchronousConfigurationListener.class, keeper, null);
  }

  @Override
  public void configurationEvent(ConfigurationEvent event) {
    try {
      if (changeCounts.containsKey(event.getPid())) {
        keep(event.getPid());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void keep(String pid) throws IOException {
    Configuration configuration = admin(framework).getConfiguration(pid, "?");
    if (configuration.getProperties() == null) {
      // SCR also ignores a stand-in until its change count has passed that of the deleted one.
      long deleted = changeCounts.getOrDefault(pid, 0L);
      do {
        configuration.update(FrameworkUtil.asDictionary(Map.of()));
      } while (configuration.getChangeCount() <= deleted);
    }
    changeCounts.merge(pid, configuration.getChangeCount(), Math::max);
  }

  /** Looks the service up afresh, since it or the whole framework may have been restarted. */
  static ConfigurationAdmin admin(Bundle framework) throws IOException {
    BundleContext context = framework.getBundleContext();
    ServiceReference<ConfigurationAdmin> reference =
        context == null ? null : context.getServiceReference(ConfigurationAdmin.class);
    if (reference == null) {
      throw new IOException("Configuration Admin is not running");
    }
    return context.getService(reference);
  }
}
