package org.ninep.registry;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.client.Fid;
import org.ninep.protocol.client.Reconnector;
import org.ninep.protocol.client.Remote;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.support.Threads;
import org.slf4j.LoggerFactory;

/**
 * The registry of a server, over 9P, for a plain program or a bundle in another framework. It
 * reconnects, and then makes its registrations again and tells its listeners what they missed.
 *
 * <pre>{@code
 * try (RemoteRegistry registry = new RemoteRegistry(Remote.local())) {
 *   registry.advertise("tcp!print!515", Map.of("kind", "printer"), System.err::println);
 *   serve();
 * }
 * }</pre>
 *
 * <p>Any thread may call. {@link #version}, {@link #get} and {@link #find} wait for the server, up
 * to the {@link Remote}'s time limit, and throw {@link UncheckedIOException} if they cannot reach
 * it. Changes are sent in the order of the calls. One that fails for a lost connection is not sent
 * again, and may have taken effect.
 *
 * <p>Inferno's registry has no leases and no way to take an attribute away. It does not say what
 * has changed, so a watch asks it once a second.
 */
public final class RemoteRegistry implements Registry, AutoCloseable {
  private static final long CLOSE_SECONDS = 3;

  private final Reconnector link;
  private final ScheduledThreadPoolExecutor worker = Threads.timer("remote-registry-writer");
  private final Set<RemoteWatch> watches = ConcurrentHashMap.newKeySet();

  // These belong to the worker.
  private final Set<RemoteEntry> entries = new LinkedHashSet<>();
  private @Nullable Fid restoredOn;

  /** Starts connecting, in the background. */
  public RemoteRegistry(Remote remote) {
    worker.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
    link = new Reconnector(remote, "registry", "index", root -> later(this::restore));
    link.start();
  }

  /** Returns whether there is a connection. {@link Remote#withObserver} tells when that changes. */
  public boolean isConnected() {
    return link.isConnected();
  }

  @Override
  public long version() {
    return read(RegistryFiles::version);
  }

  @Override
  public Optional<Service> get(String name) {
    return read(files -> files.get(name));
  }

  @Override
  public List<Service> find(Map<String, String> filter) {
    List<String> pairs = RegistryFiles.pairs(filter);
    return read(files -> find(files, pairs));
  }

  /** The lines of a watch have the owners, which those of {@code find} lack. */
  private static List<Service> find(RegistryFiles files, List<String> pairs) throws IOException {
    try (Fid watch = files.watch(pairs)) {
      if (watch == null) {
        return files.findOwned(pairs, Map.of());
      }
      List<Service> found = new ArrayList<>();
      LineReader lines = new LineReader(watch);
      String line = lines.next();
      for (; line != null && RegistryFiles.sync(line).isEmpty(); line = lines.next()) {
        found.add(Change.parse(line, true).service());
      }
      return found;
    }
  }

  /**
   * Adds a service. The stage fails if the server cannot be reached, or refuses. Otherwise, until
   * the registration or this client is closed, the service is registered again on each new
   * connection, and its {@code lease} is renewed. Trouble with that goes to the log.
   */
  @Override
  public CompletionStage<Registration> register(String name, Map<String, String> attributes) {
    Consumer<NinepException> log =
        e ->
            LoggerFactory.getLogger(RemoteRegistry.class)
                .warn(
                    "service {} is not registered: {}",
                    Printable.excerpt(name),
                    Printable.escape(e.getMessage()));
    RemoteEntry entry = new RemoteEntry(name, attributes, false, log);
    return write(
        files -> {
          entry.register(files);
          entries.add(entry);
          Held held = new Held(entry);
          held.schedule();
          return held;
        });
  }

  /**
   * Keeps a service listed until the registration or this client is closed, and then removes it,
   * even if it is leased or persistent. It returns at once. It waits for a server and for the name,
   * renews a {@code lease}, and puts back an entry that is removed.
   *
   * @param trouble is told of each refusal that differs from the last, and must not block
   * @throws NinepException if no registry could take the service, as {@link RegistryFiles#check}
   *     finds
   */
  public Registration advertise(
      String name, Map<String, String> attributes, Consumer<NinepException> trouble)
      throws NinepException {
    RegistryFiles.check(name, RegistryFiles.pairs(attributes));
    RemoteEntry entry = new RemoteEntry(name, attributes, true, trouble);
    Held held = new Held(entry);
    later(
        () -> {
          entries.add(entry);
          held.keepUp();
        });
    return held;
  }

  @Override
  public CompletionStage<Void> update(String name, Map<String, String> attributes) {
    Map<String, String> copy = new LinkedHashMap<>(attributes);
    return change(
        files -> {
          files.update(name, RegistryFiles.pairs(copy));
          held(name).forEach(entry -> entry.updated(copy));
        });
  }

  @Override
  public CompletionStage<Void> unset(String name, String attribute) {
    return change(
        files -> {
          files.unset(name, attribute);
          held(name).forEach(entry -> entry.wasUnset(attribute));
        });
  }

  @Override
  public CompletionStage<Void> remove(String name) {
    return change(
        files -> {
          files.remove(name);
          held(name).stream().filter(entry -> !entry.isAdvertised()).forEach(this::end);
        });
  }

  /**
   * Starts a watch, on a thread of its own. The listener is never {@linkplain
   * RegistryListener#reset reset}. After a gap or a new connection it is told how the services
   * differ from those that it knows, and then that it has {@linkplain RegistryListener#caughtUp
   * caught up}.
   */
  @Override
  public Watch watch(Map<String, String> filter, RegistryListener listener) {
    RemoteWatch watch = new RemoteWatch(link, RegistryFiles.pairs(filter), listener);
    watches.add(watch);
    if (!worker.isShutdown()) {
      Threads.start("remote-registry-watch", watch);
    }
    return () -> {
      watches.remove(watch);
      watch.close();
    };
  }

  /**
   * Ends the watches and registrations, and hangs up. It waits a few seconds at most for the
   * changes that have been asked for. This may be repeated.
   */
  @Override
  public void close() {
    later(() -> List.copyOf(entries).forEach(this::end));
    worker.shutdown();
    watches.forEach(RemoteWatch::close);
    try {
      worker.awaitTermination(CLOSE_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    link.close();
  }

  private <T> T read(Request<T> request) {
    try {
      return send(link.root(), request);
    } catch (IOException e) {
      throw new UncheckedIOException(e.getMessage(), e);
    }
  }

  @SuppressWarnings("NullAway") // Void has no other value.
  private CompletionStage<Void> change(Action action) {
    return write(
        files -> {
          action.run(files);
          return null;
        });
  }

  private <T> CompletionStage<T> write(Request<T> request) {
    CompletableFuture<T> result = new CompletableFuture<>();
    Runnable task =
        () -> {
          try {
            result.complete(send(restoredRoot(), request));
          } catch (IOException | RuntimeException e) {
            result.completeExceptionally(NinepException.from(e));
          }
        };
    if (!later(task)) {
      return failedFuture(
          new NinepException("the client of registry is closed", NinepException.EIO));
    }
    // What the caller chains to the stage may wait for another change, so it runs elsewhere.
    return result.whenCompleteAsync((value, failure) -> {});
  }

  private <T> T send(Fid root, Request<T> request) throws IOException {
    try {
      return request.send(new RegistryFiles(root));
    } catch (IOException e) {
      probe(link, root);
      throw e;
    }
  }

  /** The server may have hung, or have started its registry again under a live connection. */
  static void probe(Reconnector link, Fid root) {
    try {
      root.stat();
    } catch (IOException e) {
      if (!Thread.currentThread().isInterrupted()) {
        link.reconnect(root, e);
      }
    }
  }

  private boolean later(Runnable task) {
    try {
      worker.execute(task);
      return true;
    } catch (RejectedExecutionException closed) {
      return false;
    }
  }

  private void restore() {
    try {
      restoredRoot();
    } catch (IOException cutOffAgain) {
      // The observer is told, and the next connection brings another call.
    }
  }

  /** Returns the root, having registered on it whatever an earlier connection held. */
  private Fid restoredRoot() throws IOException {
    Fid root = link.root();
    if (!root.equals(restoredOn)) {
      restoredOn = root;
      entries.forEach(RemoteEntry::disconnected);
      entries.forEach(entry -> keepUp(entry, root));
    }
    return root;
  }

  private void keepUp(RemoteEntry entry, Fid root) {
    try {
      entry.keepUp(new RegistryFiles(root));
    } catch (IOException e) {
      probe(link, root);
      if (e instanceof NinepException refusal && root.client().isOpen()) {
        entry.refused(refusal);
      }
    }
  }

  private List<RemoteEntry> held(String name) {
    return entries.stream().filter(entry -> entry.holds(name)).toList();
  }

  private void end(RemoteEntry entry) {
    if (entries.remove(entry)) {
      entry.release();
    }
  }

  private interface Request<T> {
    T send(RegistryFiles files) throws IOException;
  }

  private interface Action {
    void run(RegistryFiles files) throws IOException;
  }

  /** Passes a caller's requests to the worker, and has the worker look after the entry. */
  private final class Held implements Registration {
    private final RemoteEntry entry;
    private @Nullable Future<?> next;

    Held(RemoteEntry entry) {
      this.entry = entry;
    }

    @Override
    public CompletionStage<Void> update(Map<String, String> attributes) {
      Map<String, String> copy = new LinkedHashMap<>(attributes);
      return edit(files -> entry.update(files, copy));
    }

    @Override
    public CompletionStage<Void> unset(String attribute) {
      return edit(files -> entry.unset(files, attribute));
    }

    @Override
    public void close() {
      later(
          () -> {
            end(entry);
            schedule();
          });
    }

    private CompletionStage<Void> edit(Action action) {
      return change(
          files -> {
            if (!entries.contains(entry)) {
              throw NinepException.notFound();
            }
            action.run(files);
            schedule();
          });
    }

    void keepUp() {
      try {
        if (entries.contains(entry) && link.isConnected()) {
          RemoteRegistry.this.keepUp(entry, restoredRoot());
        }
      } catch (IOException cutOff) {
        // The next connection restores it.
      } finally {
        schedule();
      }
    }

    void schedule() {
      if (next != null) {
        next.cancel(false);
      }
      if (entries.contains(entry) && !worker.isShutdown()) {
        next = worker.schedule(this::keepUp, entry.millisToNextCare(), TimeUnit.MILLISECONDS);
      }
    }
  }
}
