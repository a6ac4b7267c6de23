package org.ninep.launch;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.felix.framework.FrameworkFactory;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.support.Failures;
import org.ninep.protocol.support.Host;
import org.ninep.protocol.support.Threads;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkEvent;
import org.osgi.framework.launch.Framework;
import org.osgi.framework.wiring.FrameworkWiring;

/** A Felix framework with ninep's bundles in it. The main thread starts it; any may close it. */
final class Container implements AutoCloseable {
  private static final List<String> TREES = List.of("registry", "net", "plumb");
  private static final long STOP_MILLIS = 6000;

  private final Path bundleFolder;
  private final State state;
  private final Flags flags;
  private final Framework framework;
  private final WarmUp warmUp = new WarmUp();
  private final Bundles bundles;
  private final Deployment deployment;
  private volatile @Nullable SettingsFolders settingsFolders;
  private volatile @Nullable Bundle listener;
  private volatile boolean closing;

  /**
   * A server that is ready.
   *
   * @param addresses where it listens
   * @param namespace the folder of its posted sockets, if it posts any
   */
  record Serving(List<String> addresses, Optional<Path> namespace) {}

  Container(Path home, State state, Flags flags) {
    this.bundleFolder = home.toAbsolutePath().resolve("bundles");
    this.state = state;
    this.flags = flags;
    warmUp.java();
    this.framework = new FrameworkFactory().newFramework(properties());
    this.bundles = new Bundles(framework, bundleFolder);
    this.deployment = new Deployment(state.deploy(), bundles, this::isStopping);
  }

  /** Starts everything but the prompt, and returns once all of it serves. */
  Serving start() throws StartFailure, IOException, InterruptedException {
    try (warmUp) {
      framework.start();
      return serve(framework.getBundleContext());
    } catch (BundleException e) {
      throw explained(e);
    }
  }

  private Serving serve(BundleContext context)
      throws StartFailure, IOException, BundleException, InterruptedException {
    // Bundles stop in the reverse of this order, so clients are gone before the services go.
    List<Bundle> libraries = bundles.install(Bundles.LIBRARIES);
    bundles.install(Bundles.nativeTransport());
    List<Bundle> platform = bundles.install(Bundles.PLATFORM);
    List<Bundle> services = bundles.install(Bundles.SERVICES);
    Bundle listening = bundles.install(Pids.LISTENER);
    listener = listening;
    framework.adapt(FrameworkWiring.class).resolveBundles(null);
    WarmUp.Step logging = warmUp.logging(listening);
    WarmUp.Step network = warmUp.network(listening);
    Bundles.start(libraries);
    Bundles.start(platform);

    Readiness readiness = new Readiness(context);
    Log.follow(context, readiness::absorbs);
    Settings settings = new Settings(framework, flags.configurations());
    OptionalBundles optional = new OptionalBundles(bundles, settings);
    SettingsFolders folders =
        new SettingsFolders(
            List.of(state.etc(), state.deploy()), bundleFolder, settings, optional::update);
    settingsFolders = folders;
    folders.start();

    logging.await();
    List<Bundle> prerequisites = optional.beforeServices();
    if (!prerequisites.isEmpty() || needsDeployedBundles(settings)) {
      network.await();
    }
    prerequisites.forEach(readiness::startInBackground);
    services.forEach(readiness::startInBackground);
    // Otherwise other people's bundles come last, where nothing that they do can hold up ours.
    if (needsDeployedBundles(settings)) {
      readiness.expectOthers();
      deployment.start();
    }
    readiness.awaitTrees(TREES);
    String tree = flags.stdio();
    if (tree != null && !tree.equals("/")) {
      deployment.await();
      readiness.checkTree(tree);
    }
    network.await();
    readiness.startInBackground(listening);
    List<String> addresses = new ArrayList<>(readiness.awaitListener());
    Optional<Bundle> http = optional.http();
    if (http.isPresent()) {
      readiness.startInBackground(http.get());
      addresses.add(readiness.awaitHttp());
    }
    readiness.end();
    optional.follow();
    if (!deployment.isEmpty()) {
      deployment.start();
      deployment.await();
    }
    boolean posts = tree == null && !settings.get(Pids.LISTENER, "post").equalsIgnoreCase("false");
    Path namespace = Host.namespace(settings.get(Pids.LISTENER, "namespace"));
    return new Serving(addresses, posts ? Optional.of(namespace) : Optional.empty());
  }

  Bundle framework() {
    return framework;
  }

  /** Starts what the ready line need not wait for, and then waits for the framework to stop. */
  void run() throws StartFailure, InterruptedException {
    deployment.start();
    try {
      Bundles.start(bundles.install(flags.hasPrompt() ? Shell.BUNDLES : List.of()));
    } catch (BundleException e) {
      throw explained(e);
    }
    while (framework.waitForStop(0).getType() == FrameworkEvent.STOPPED_UPDATE) {
      Log.announce("ninep: the framework is restarting");
    }
  }

  /** Returns whether the framework has been told to stop, by anyone. */
  boolean isStopping() {
    return closing || (listener != null && framework.getState() != Bundle.ACTIVE);
  }

  @Override
  public void close() {
    closing = true;
    if (settingsFolders != null) {
      settingsFolders.close();
    }
    Thread stopping = Threads.start("stop", this::stop);
    try (state) {
      stopping.join(STOP_MILLIS);
      if (stopping.isAlive()) {
        Log.warn("a bundle has not stopped in " + STOP_MILLIS / 1000 + " seconds; leaving it");
      }
    } catch (IOException e) {
      Log.error(Log.describe(Failures.about(state.folder(), e)));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** The listener goes first, so that its sockets are removed though another bundle never stops. */
  private void stop() {
    try {
      Bundle first = listener;
      try {
        if (first != null && framework.getState() == Bundle.ACTIVE) {
          first.stop(Bundle.STOP_TRANSIENT);
        }
      } finally {
        framework.stop();
        framework.waitForStop(0);
      }
    } catch (BundleException | IllegalStateException e) {
      Log.error(Log.describe(e));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private boolean needsDeployedBundles(Settings settings) {
    String tree = flags.stdio();
    return !List.of("", "embedded", "zookeeper").contains(settings.get(Pids.REGISTRY, "store"))
        || (tree != null && !tree.equals("/") && !TREES.contains(tree));
  }

  /** Felix says that it could not cache a bundle, and leaves out where and why. */
  private StartFailure explained(BundleException failure) {
    Throwable cause = Log.root(failure);
    String reason = Log.describe(cause);
    return new StartFailure(
        cause instanceof IOException && !reason.contains("/")
            ? state.cache() + ": " + reason
            : reason);
  }

  private Map<String, String> properties() {
    Map<String, String> properties =
        new HashMap<>(flags.hasPrompt() ? Shell.properties(state.folder()) : Map.of());
    properties.put(Constants.FRAMEWORK_STORAGE, state.cache().toString());
    // What should last is in etc/ and deploy/, so a cache can never hold yesterday's flags.
    properties.put(
        Constants.FRAMEWORK_STORAGE_CLEAN, Constants.FRAMEWORK_STORAGE_CLEAN_ONFIRSTINIT);
    properties.put(
        Constants.FRAMEWORK_SYSTEMPACKAGES_EXTRA,
        "org.osgi.service.cm;version=1.6.1,org.osgi.service.log;version=1.5");
    properties.put(Host.STATE_PROPERTY, state.folder().toString());
    // Felix would print stack traces on standard output. Its errors reach the OSGi log as well.
    properties.put("felix.log.level", "0");
    properties.put("felix.resolver.parallelism", "1");
    properties.putAll(Deployment.properties(state));
    return properties;
  }
}
