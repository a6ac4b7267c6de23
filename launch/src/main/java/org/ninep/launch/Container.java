package org.ninep.launch;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.ninep.protocol.support.Host;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkEvent;
import org.osgi.framework.launch.Framework;
import org.osgi.framework.wiring.FrameworkWiring;

/** A Felix framework with ninep's bundles in it. The main thread starts it; any may close it. */
final class Container implements AutoCloseable {
  private static final List<String> LIBRARIES =
      List.of(
          "slf4j-api",
          "slf4j-simple",
          "org.osgi.util.function",
          "org.osgi.util.promise",
          "org.osgi.service.component",
          "netty-common",
          "netty-buffer",
          "netty-resolver",
          "netty-transport",
          "netty-transport-native-unix-common",
          "netty-codec-base",
          "netty-handler",
          "org.ninep.protocol");
  private static final List<String> PLATFORM =
      List.of(
          "org.apache.felix.log",
          "org.apache.felix.configadmin",
          "org.apache.felix.metatype",
          "org.apache.felix.scr");
  private static final List<String> SERVICES =
      List.of("org.ninep.registry", "org.ninep.cs", "org.ninep.plumber");
  private static final String ZOOKEEPER = "org.ninep.registry.zookeeper";
  private static final long STOP_MILLIS = 8000;

  private final Path home;
  private final State state;
  private final Flags flags;
  private final Framework framework;
  private List<Bundle> shell = List.of();

  Container(Path home, State state, Flags flags) {
    this.home = home;
    this.state = state;
    this.flags = flags;
    Log.configure();
    this.framework = new org.apache.felix.framework.FrameworkFactory().newFramework(properties());
  }

  /** Starts everything but the prompt, and returns the addresses once all of it serves. */
  List<String> start() throws StartFailure, IOException, BundleException, InterruptedException {
    framework.start();
    BundleContext context = framework.getBundleContext();
    // Bundles stop in the reverse of this order, so clients are gone before the services go.
    List<Bundle> libraries = install(LIBRARIES);
    List<Bundle> platform = install(PLATFORM);
    List<Bundle> services =
        new ArrayList<>(install(usesZooKeeper() ? List.of(ZOOKEEPER) : List.of()));
    services.addAll(install(SERVICES));
    List<Bundle> listener = install(List.of("org.ninep.listener"));
    List<Bundle> fileInstall = install(List.of("org.apache.felix.fileinstall"));
    shell = install(hasPrompt() ? Shell.BUNDLES : List.of());
    framework.adapt(FrameworkWiring.class).resolveBundles(null);

    startAll(libraries);
    startAll(platform);
    Readiness readiness =
        new Readiness(context, Stream.concat(services.stream(), listener.stream()).toList());
    Log.follow(context, readiness::absorbs);
    FlagConfigurations.install(context, flags.configurations());
    // Its first scan is over when it has started, so components begin with their files' settings.
    startAll(fileInstall);
    services.forEach(readiness::startInBackground);
    readiness.awaitTrees("registry", "net", "plumb");
    if (flags.stdio != null && !flags.stdio.equals("/")) {
      readiness.checkTree(flags.stdio);
    }
    listener.forEach(readiness::startInBackground);
    return readiness.awaitListener();
  }

  Bundle framework() {
    return framework;
  }

  /** Gives the prompt, if there is to be one, and waits for the framework to stop. */
  void run() throws BundleException, InterruptedException {
    startAll(shell);
    while (framework.waitForStop(0).getType() == FrameworkEvent.STOPPED_UPDATE) {
      System.err.println("ninep: the framework is restarting");
    }
  }

  @Override
  public void close() {
    try (state) {
      framework.stop();
      framework.waitForStop(STOP_MILLIS);
    } catch (BundleException | IOException e) {
      System.err.println("ninep: " + e.getMessage());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private Map<String, String> properties() {
    Path folder = state.folder();
    Map<String, String> properties =
        new HashMap<>(hasPrompt() ? Shell.properties(folder) : Map.of());
    properties.put(Constants.FRAMEWORK_STORAGE, folder.resolve("cache").toString());
    // What should last is in etc/ and deploy/, so a cache can never hold yesterday's flags.
    properties.put(
        Constants.FRAMEWORK_STORAGE_CLEAN, Constants.FRAMEWORK_STORAGE_CLEAN_ONFIRSTINIT);
    properties.put(
        Constants.FRAMEWORK_SYSTEMPACKAGES_EXTRA,
        "org.osgi.service.cm;version=1.6.1,org.osgi.service.log;version=1.5");
    properties.put(Host.STATE_PROPERTY, folder.toString());
    properties.put("felix.fileinstall.dir", folder.resolve("etc") + "," + folder.resolve("deploy"));
    properties.put("felix.fileinstall.tmpdir", folder.resolve("cache/fileinstall").toString());
    properties.put("felix.fileinstall.noInitialDelay", "true");
    properties.put("felix.fileinstall.poll", "1000");
    properties.put("felix.fileinstall.enableConfigSave", "false");
    properties.put("felix.fileinstall.configEncoding", "UTF-8");
    properties.put("felix.fileinstall.log.level", "2");
    return properties;
  }

  private boolean hasPrompt() {
    return !flags.headless && flags.stdio == null;
  }

  private boolean usesZooKeeper() {
    return flags.zookeeper != null
        || Files.exists(state.folder().resolve("etc").resolve(ZOOKEEPER + ".cfg"));
  }

  /** The framework copies each jar, so a build or an upgrade does not change a running server. */
  private List<Bundle> install(List<String> names) throws BundleException {
    List<Bundle> bundles = new ArrayList<>();
    for (String name : names) {
      Path jar = home.resolve("bundles").resolve(name + ".jar");
      bundles.add(framework.getBundleContext().installBundle(jar.toUri().toString()));
    }
    return bundles;
  }

  private static void startAll(List<Bundle> bundles) throws BundleException {
    for (Bundle bundle : bundles) {
      bundle.start();
    }
  }
}
