package org.ninep.launch;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.AllServiceListener;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.ServiceReference;
import org.osgi.service.log.LogEntry;
import org.osgi.service.log.LogLevel;

/** Waits for the product's services to appear, or for a component to fail. Guarded by this. */
final class Readiness {
  private final List<Bundle> essential;
  private final Set<String> trees = new TreeSet<>();
  private @Nullable List<String> addresses;
  private @Nullable String failure;

  Readiness(BundleContext context, List<Bundle> essential) {
    this.essential = essential;
    context.addServiceListener((AllServiceListener) event -> appeared(event.getServiceReference()));
  }

  /** Components do their loading as their bundle starts, so bundles start side by side. */
  void startInBackground(Bundle bundle) {
    Runnable start =
        () -> {
          try {
            bundle.start();
          } catch (BundleException | IllegalStateException e) {
            fail(Log.describe(e));
          }
        };
    new Thread(start, "ninep-start").start();
  }

  /** Takes a log entry that is the reason for a failed start, or that follows from one. */
  synchronized boolean absorbs(LogEntry entry) {
    if (addresses == null
        && entry.getLogLevel() == LogLevel.ERROR
        && entry.getException() != null
        && essential.contains(entry.getBundle())) {
      fail(Log.describe(entry.getException()));
    }
    return failure != null;
  }

  synchronized void awaitTrees(String... names) throws StartFailure, InterruptedException {
    await(() -> trees.containsAll(List.of(names)));
  }

  synchronized void checkTree(String name) throws StartFailure {
    if (!trees.contains(name)) {
      throw new StartFailure("no tree is called " + name + "; there are " + trees);
    }
  }

  synchronized List<String> awaitListener() throws StartFailure, InterruptedException {
    await(() -> addresses != null);
    return requireNonNull(addresses);
  }

  private synchronized void await(BooleanSupplier condition)
      throws StartFailure, InterruptedException {
    while (failure == null && !condition.getAsBoolean()) {
      wait();
    }
    if (failure != null) {
      throw new StartFailure(failure);
    }
  }

  private synchronized void appeared(ServiceReference<?> service) {
    if (service.getProperty("ninep.tree.name") instanceof String name) {
      trees.add(name);
    }
    if (service.getProperty("ninep.addresses") instanceof List<?> list) {
      addresses = list.stream().map(String::valueOf).toList();
    }
    notifyAll();
  }

  private synchronized void fail(String reason) {
    failure = failure == null ? reason : failure;
    notifyAll();
  }
}
