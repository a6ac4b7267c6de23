package org.ninep.registry;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.client.Fid;
import org.ninep.protocol.client.Reconnector;
import org.ninep.protocol.support.Printable;
import org.slf4j.LoggerFactory;

/**
 * Feeds one listener of a {@link RemoteRegistry}. It remembers what it has told, so that after a
 * gap it can tell the difference. All but the closing belongs to the thread that runs it.
 */
final class RemoteWatch implements Runnable, Watch {
  private static final Duration POLL = Duration.ofSeconds(1);

  private final Reconnector link;
  private final List<String> pairs;
  private final RegistryListener listener;
  private final Map<String, Service> known = new LinkedHashMap<>();
  private final CountDownLatch closed = new CountDownLatch(1);
  private volatile @Nullable LineReader reading;
  private boolean listenerFailed;
  private String lastRefusal = "";

  RemoteWatch(Reconnector link, List<String> pairs, RegistryListener listener) {
    this.link = link;
    this.pairs = pairs;
    this.listener = requireNonNull(listener);
  }

  @Override
  public void run() {
    while (isOpen()) {
      Fid root;
      try {
        root = link.awaitRoot(POLL);
      } catch (IOException cutOff) {
        Thread.interrupted();
        continue;
      }
      try {
        follow(new RegistryFiles(root));
      } catch (IOException e) {
        RemoteRegistry.probe(link, root);
        if (e instanceof NinepException && root.client().isOpen()) {
          refused(String.valueOf(e.getMessage()));
        }
      }
      pause(root.client().isOpen() ? POLL : POLL.dividedBy(20));
    }
  }

  @Override
  public void close() {
    closed.countDown();
    LineReader lines = reading;
    if (lines != null) {
      lines.stop();
    }
  }

  private void follow(RegistryFiles files) throws IOException {
    try (Fid file = files.watch(pairs)) {
      if (file == null) {
        poll(files);
        return;
      }
      LineReader lines = new LineReader(file, true);
      reading = lines;
      Set<String> unseen = new LinkedHashSet<>(known.keySet());
      boolean synced = false;
      for (String line = next(lines); line != null; line = next(lines)) {
        OptionalLong version = RegistryFiles.sync(line);
        if (version.isPresent()) {
          synced = true;
          forget(unseen, version.getAsLong());
          call(() -> listener.caughtUp(version.getAsLong()));
        } else if (synced) {
          tell(Change.parse(line, true));
        } else {
          Change there = Change.parse(line, true);
          found(there.service(), there.version(), unseen);
        }
      }
    }
  }

  private @Nullable String next(LineReader lines) throws IOException {
    return isOpen() ? lines.next() : null;
  }

  private void poll(RegistryFiles files) throws IOException {
    for (boolean first = true; isOpen(); first = false) {
      long version = files.version();
      Set<String> unseen = new LinkedHashSet<>(known.keySet());
      files.findOwned(pairs, known).forEach(service -> found(service, version, unseen));
      forget(unseen, version);
      if (first) {
        call(() -> listener.caughtUp(version));
      }
      pause(POLL);
    }
  }

  private void found(Service service, long version, Set<String> unseen) {
    unseen.remove(service.name());
    Service before = known.get(service.name());
    if (!service.equals(before)) {
      tell(new Change(version, before == null ? Change.Kind.ADD : Change.Kind.CHANGE, service));
    }
  }

  private void forget(Set<String> names, long version) {
    for (String name : names) {
      tell(new Change(version, Change.Kind.REMOVE, requireNonNull(known.get(name))));
    }
  }

  private void tell(Change change) {
    if (change.kind() == Change.Kind.REMOVE) {
      known.remove(change.service().name());
    } else {
      known.put(change.service().name(), change.service());
    }
    call(() -> listener.changed(change));
  }

  private void call(Runnable call) {
    try {
      if (isOpen()) {
        call.run();
      }
    } catch (RuntimeException e) {
      if (!listenerFailed) {
        listenerFailed = true;
        LoggerFactory.getLogger(RemoteRegistry.class)
            .warn("a registry listener failed, and later failures are not logged", e);
      }
    }
  }

  private void refused(String cause) {
    if (!cause.equals(lastRefusal)) {
      lastRefusal = cause;
      LoggerFactory.getLogger(RemoteRegistry.class)
          .warn("a watch of the registry starts again: {}", Printable.escape(cause));
    }
  }

  private boolean isOpen() {
    return closed.getCount() > 0;
  }

  private void pause(Duration time) {
    try {
      var unused = closed.await(time.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException byTheListener) {
      // Only closing ends a watch.
    }
  }
}
