package org.ninep.registry.internal.osgi;

import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Host;
import org.ninep.protocol.support.Keys;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.support.Threads;
import org.ninep.registry.internal.core.Limits;
import org.ninep.registry.internal.core.Services;
import org.ninep.registry.internal.core.StaticServices;
import org.ninep.registry.store.StoreProvider;
import org.osgi.annotation.bundle.Capability;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Opens the store and loads the static services. It registers {@link Running} by hand, because
 * Declarative Services would do so before either had succeeded. The runtime orders all calls.
 */
@Component(
    service = {},
    configurationPid = {Config.PID, Config.FLAGS})
@Capability(
    namespace = "osgi.service",
    attribute = "objectClass:List<String>=\"org.ninep.registry.internal.osgi.Running\"")
public final class RegistryComponent {
  private static final Logger LOG = LoggerFactory.getLogger(RegistryComponent.class);
  private static final Keys KEYS = new Keys(Config.PID);

  private final ScheduledExecutorService timer = Threads.timer("registry-timer");
  private final Services services;
  private final ServiceRegistration<Running> registration;
  private String db;

  /** Starts the registry, or throws an exception whose message is one line for the operator. */
  @Activate
  public RegistryComponent(BundleContext context, @Reference StoreProvider store, Config config)
      throws IOException {
    Limits limits = limits(config);
    db = config.db();
    StaticServices statics = read(db);
    services = new Services(store, limits, InstantSource.system(), this::after);
    load(statics);
    Running running = new Running(services, Host.user(), this::after);
    registration = context.registerService(Running.class, running, null);
  }

  @Modified
  void modified(Config config) {
    try {
      Limits limits = limits(config);
      StaticServices statics = config.db().equals(db) ? null : read(config.db());
      services.limit(limits);
      db = config.db();
      if (statics != null) {
        load(statics);
      }
    } catch (NinepException e) {
      LOG.error("{}; the old settings stay", Printable.escape(e.getMessage()));
    }
  }

  @Deactivate
  void deactivate() {
    registration.unregister();
    services.close();
    timer.shutdownNow();
  }

  private Runnable after(Duration delay, Runnable task) {
    try {
      Future<?> future = timer.schedule(task, delay.toMillis(), TimeUnit.MILLISECONDS);
      return () -> future.cancel(false);
    } catch (RejectedExecutionException stopped) {
      return () -> {};
    }
  }

  private void load(StaticServices statics) {
    statics.load(services, Host.user()).forEach(line -> LOG.warn("{}", Printable.escape(line)));
  }

  private static StaticServices read(String file) throws NinepException {
    try {
      return file.isEmpty() ? StaticServices.NONE : StaticServices.read(Path.of(file));
    } catch (InvalidPathException e) {
      throw new NinepException("registry: bad db: " + e.getMessage());
    }
  }

  private static Limits limits(Config config) throws NinepException {
    long memory = KEYS.number("max.memory", config::max_memory, 0, Long.MAX_VALUE);
    return new Limits(
        (int) KEYS.number("max.services", config::max_services, 0, Integer.MAX_VALUE),
        (int) KEYS.number("max.none.services", config::max_none_services, 0, Integer.MAX_VALUE),
        KEYS.count("max.name", config::max_name),
        KEYS.count("max.description", config::max_description),
        memory == 0 ? Runtime.getRuntime().maxMemory() / 4 : memory,
        KEYS.number("max.none.memory", config::max_none_memory, 0, Long.MAX_VALUE),
        KEYS.number("max.snapshots", config::max_snapshots, 1 << 20, Long.MAX_VALUE),
        KEYS.number("max.history", config::max_history, 0, Long.MAX_VALUE));
  }
}
