package org.ninep.launch;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.support.Keys;
import org.osgi.framework.Bundle;
import org.osgi.framework.FrameworkUtil;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;

/**
 * What the flags and the configuration files say. It gives that to Configuration Admin, and to the
 * launcher's own decisions. Changes are guarded by {@code this}.
 */
final class Settings {
  private final Bundle framework;
  private final Map<String, Map<String, Object>> flags;
  private final Map<String, Source> files = new ConcurrentHashMap<>();

  private record Source(Path file, Map<String, Object> values) {}

  Settings(Bundle framework, Map<String, Map<String, Object>> flags) throws IOException {
    this.framework = framework;
    this.flags = flags;
    FlagConfigurations.install(framework, flags);
  }

  /** Returns a key's value as text, with spaces between several; empty if it is not set. */
  String get(String pid, String key) {
    Source source = files.get(pid);
    Object fromFile = source == null ? "" : source.values().getOrDefault(key, "");
    Object value = flags.getOrDefault(pid, Map.of()).getOrDefault(key, fromFile);
    return value instanceof String[] several ? String.join(" ", several) : value.toString();
  }

  boolean hasFile(String pid) {
    return files.containsKey(pid);
  }

  /** Returns the value of {@code ${name}} in a file. */
  @Nullable String variable(String name) {
    return name.startsWith("env:")
        ? System.getenv(name.substring(4))
        : framework.getBundleContext().getProperty(name);
  }

  /** Makes a file the configuration {@code name}, which is a PID or {@code FACTORY-INSTANCE}. */
  synchronized void put(String name, Path file, SettingsFile read) throws IOException {
    Source before = files.get(name);
    if (before != null && !before.file().equals(file)) {
      Log.warn(file + ": it replaces the settings in " + before.file());
    }
    forgetPlaces(name);
    Set<String> overridden = flags.getOrDefault(name, Map.of()).keySet();
    for (String key : read.values().keySet()) {
      if (Pids.ALL.contains(name) && !overridden.contains(key)) {
        System.setProperty(new Keys(name).placeProperty(key), read.place(key));
      }
    }
    Map<String, Object> properties = new HashMap<>(read.values());
    properties.put("felix.fileinstall.filename", file.toFile().toURI().toString());
    Configuration configuration = configuration(name);
    // ninep's components take the same settings twice in their stride, and then try again what
    // failed the first time. Other people's may be restarted by it.
    if (Pids.ALL.contains(name)) {
      configuration.update(FrameworkUtil.asDictionary(properties));
    } else {
      configuration.updateIfDifferent(FrameworkUtil.asDictionary(properties));
    }
    files.put(name, new Source(file, read.values()));
  }

  /** Takes back what a file said, unless another has replaced it. */
  synchronized void remove(String name, Path file) throws IOException {
    Source source = files.get(name);
    if (source != null && source.file().equals(file)) {
      forgetPlaces(name);
      files.remove(name);
      if (flags.containsKey(name)) {
        configuration(name).update(FrameworkUtil.asDictionary(Map.of()));
      } else {
        configuration(name).delete();
      }
    }
  }

  private void forgetPlaces(String name) {
    Source source = files.get(name);
    if (source != null) {
      source
          .values()
          .keySet()
          .forEach(key -> System.clearProperty(new Keys(name).placeProperty(key)));
    }
  }

  private Configuration configuration(String name) throws IOException {
    ConfigurationAdmin admin = FlagConfigurations.admin(framework);
    int dash = name.indexOf('-');
    return dash > 0
        ? admin.getFactoryConfiguration(name.substring(0, dash), name.substring(dash + 1), "?")
        : admin.getConfiguration(name, "?");
  }
}
