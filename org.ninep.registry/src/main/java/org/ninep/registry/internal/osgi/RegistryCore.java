package org.ninep.registry.internal.osgi;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Host;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.support.Threads;
import org.ninep.protocol.support.Workers;
import org.ninep.registry.internal.core.PausingScheduler;
import org.ninep.registry.internal.core.Scheduler;
import org.ninep.registry.internal.core.Services;
import org.ninep.registry.internal.core.StaticServices;
import org.ninep.registry.store.StoreProvider;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A registry that can serve, with its threads: a service that only this bundle can see. It is
 * configured and closed by one thread at a time.
 */
public final class RegistryCore implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(RegistryCore.class);
  private static final int STUCK_CALLBACKS = 1024;

  private final ScheduledExecutorService timer = Threads.timer("registry-timer");
  private final Scheduler scheduler = new PausingScheduler(this::after, System::nanoTime);
  private final Workers callbacks = new Workers("registry", STUCK_CALLBACKS);
  private final Services services;

  /** The settings with which the static services were last read. */
  private RegistrySettings settings;

  /** Reads the static services and opens the store, which may take any time. */
  RegistryCore(StoreProvider store, RegistrySettings settings) throws IOException {
    this.settings = settings;
    StaticServices statics = read(settings);
    services = new Services(store, settings.limits(), InstantSource.system(), scheduler);
    load(statics);
  }

  /** Changes the settings, unless they name another file of static services that cannot be read. */
  void configure(RegistrySettings changed) throws NinepException {
    if (Objects.equals(changed.db(), settings.db())) {
      services.limit(changed.limits());
      if (changed.round() != settings.round()) {
        readAgain(changed);
      }
    } else {
      StaticServices statics = read(changed);
      services.limit(changed.limits());
      settings = changed;
      load(statics);
    }
  }

  /** A reading that fails stays due, so the next settings, such as a higher limit, try it again. */
  private void readAgain(RegistrySettings changed) {
    try {
      load(read(changed));
      settings = changed;
    } catch (NinepException e) {
      if (!Thread.currentThread().isInterrupted()) {
        LOG.error("{}; its earlier services stay", Printable.escape(e.getMessage()));
      }
    }
  }

  Services services() {
    return services;
  }

  /** Returns the user that the server runs as. */
  String owner() {
    return Host.user();
  }

  /** Returns what runs short tasks later. */
  Scheduler scheduler() {
    return scheduler;
  }

  /** Returns what runs other bundles' code, which may block. It refuses no task. */
  Executor callbacks() {
    return callbacks::executeAlways;
  }

  @Override
  public void close() {
    services.close();
    timer.shutdownNow();
    callbacks.close();
  }

  private Runnable after(Duration delay, Runnable task) {
    try {
      Future<?> future = timer.schedule(task, delay.toNanos(), TimeUnit.NANOSECONDS);
      return () -> future.cancel(false);
    } catch (RejectedExecutionException stopped) {
      return () -> {};
    }
  }

  private void load(StaticServices statics) {
    statics.load(services, owner()).forEach(line -> LOG.warn("{}", Printable.escape(line)));
  }

  private static StaticServices read(RegistrySettings settings) throws NinepException {
    Path file = settings.db();
    return file == null ? StaticServices.NONE : StaticServices.read(file, settings.databaseBytes());
  }
}
