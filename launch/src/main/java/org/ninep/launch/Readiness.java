package org.ninep.launch;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.support.Host;
import org.ninep.protocol.support.Threads;
import org.osgi.framework.AllServiceListener;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.log.LogEntry;
import org.osgi.service.log.LogLevel;

/** Waits for the product's services to appear, or for one of its own components to fail. */
final class Readiness {
  private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(15);

  private final ServiceRegistration<?> failures;

  // Guarded by this.
  private final Set<String> trees = new TreeSet<>();
  private @Nullable List<String> addresses;
  private @Nullable String url;
  private @Nullable String failure;
  private boolean othersRun;
  private boolean ended;

  Readiness(BundleContext context) {
    context.addServiceListener((AllServiceListener) event -> appeared(event.getServiceReference()));
    Consumer<String> fail = this::fail;
    failures =
        context.registerService(
            Consumer.class, fail, FrameworkUtil.asDictionary(Map.of(Host.START_FAILURES, true)));
  }

  /** Bundles start side by side, since each has classes to load and files to read. */
  void startInBackground(Bundle bundle) {
    Runnable start =
        () -> {
          try {
            bundle.start();
          } catch (BundleException | IllegalStateException e) {
            fail(Log.describe(e));
          }
        };
    Threads.start("start", start);
  }

  /** Notes that other people's bundles run, whose errors may be logged as those of a whiteboard. */
  synchronized void expectOthers() {
    othersRun = true;
  }

  /** Takes a log entry that is the reason for a failed start, or that follows from one. */
  synchronized boolean absorbs(LogEntry entry) {
    if (!ended
        && entry.getLogLevel() == LogLevel.ERROR
        && entry.getException() != null
        && entry.getBundle() != null
        && Pids.ALL.contains(String.valueOf(entry.getBundle().getSymbolicName()))
        && (!othersRun || entry.getMessage().contains("Error during instantiation"))) {
      fail(Log.describe(entry.getException()));
    }
    return failure != null;
  }

  synchronized void awaitTrees(List<String> names) throws StartFailure, InterruptedException {
    for (String name : names) {
      await("/" + name, () -> trees.contains(name) ? name : null);
    }
  }

  synchronized void checkTree(String name) throws StartFailure {
    if (!trees.contains(name)) {
      throw new StartFailure("no tree is called " + name + "; there are " + trees);
    }
  }

  synchronized List<String> awaitListener() throws StartFailure, InterruptedException {
    return await("the listener", () -> addresses);
  }

  synchronized String awaitHttp() throws StartFailure, InterruptedException {
    return await("HTTP", () -> url);
  }

  /** Ends the start. Later failures are only logged. */
  void end() throws StartFailure {
    failures.unregister();
    synchronized (this) {
      ended = true;
      if (failure != null) {
        throw new StartFailure(failure);
      }
    }
  }

  private synchronized <T> T await(String what, Supplier<@Nullable T> result)
      throws StartFailure, InterruptedException {
    long deadline = System.nanoTime() + PATIENCE_NANOS;
    while (failure == null && result.get() == null && deadline - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
    }
    if (failure == null && result.get() == null) {
      Log.warn("the start is still waiting for " + what);
    }
    while (failure == null && result.get() == null) {
      wait();
    }
    if (failure != null) {
      throw new StartFailure(failure);
    }
    return requireNonNull(result.get());
  }

  private synchronized void appeared(ServiceReference<?> service) {
    if (service.getProperty("ninep.tree.name") instanceof String name) {
      trees.add(name);
    }
    if (service.getProperty("ninep.addresses") instanceof List<?> list) {
      addresses = list.stream().map(String::valueOf).toList();
    }
    if (service.getProperty("ninep.http.url") instanceof String page) {
      url = page;
    }
    notifyAll();
  }

  private synchronized void fail(String reason) {
    if (ended) {
      Log.error(reason);
    } else if (failure == null) {
      failure = reason;
      notifyAll();
    }
  }
}
