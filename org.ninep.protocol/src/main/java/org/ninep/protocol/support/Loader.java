package org.ninep.protocol.support;

import java.io.IOException;
import java.util.Collection;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.osgi.framework.BundleContext;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.ServiceRegistration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Opens a component's core on a thread of its own, and registers it as a service once it is open.
 * Declarative Services gives a component five seconds, and a file may take any time.
 *
 * <p>The component calls {@link #configure} when it is activated or modified, and {@link #close}
 * when it is deactivated. The bundle's other components refer to the core's service, so none of
 * them appears until the files have been read. State is guarded by {@code this}, which is never
 * held during a call to the core or the framework.
 *
 * @param <S> the settings
 * @param <T> the core
 */
public final class Loader<S, T extends AutoCloseable> implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Loader.class);
  private static final long CLOSE_MILLIS = 3000;

  private final BundleContext context;
  private final Class<T> type;
  private final Opener<S, T> opener;
  private final Updater<S, T> updater;

  private @Nullable S pending;
  private @Nullable Thread thread;
  private @Nullable Opened<T> opened;
  private boolean interruptible;
  private boolean closed;

  /** Makes a core. It may wait for files, and is interrupted if its result is no longer wanted. */
  @FunctionalInterface
  public interface Opener<S, T> {
    /** Returns the core, or throws an exception whose message is one line for the operator. */
    T open(S settings) throws IOException;
  }

  /** Gives a core other settings. It may wait for files, and is interrupted by newer settings. */
  @FunctionalInterface
  public interface Updater<S, T> {
    /** Applies the settings, or throws and leaves the old ones in force. */
    void update(T core, S settings) throws IOException;
  }

  private record Opened<T>(T core, @Nullable ServiceRegistration<T> registration) {}

  /** Makes a loader that will register its core as a {@code type}. */
  public Loader(BundleContext context, Class<T> type, Opener<S, T> opener, Updater<S, T> updater) {
    this.context = context;
    this.type = type;
    this.opener = opener;
    this.updater = updater;
  }

  /** Opens the core with these settings, or updates it if it is open. It returns at once. */
  public synchronized void configure(S settings) {
    if (closed) {
      return;
    }
    pending = settings;
    if (thread == null) {
      thread = Threads.named("load-" + type.getSimpleName()).newThread(this::work);
      thread.start();
    } else if (interruptible) {
      thread.interrupt();
    }
  }

  /** Unregisters and closes the core. One that is still being opened is closed when it is open. */
  @Override
  public void close() {
    Thread working;
    synchronized (this) {
      closed = true;
      working = thread;
      if (working != null && interruptible) {
        working.interrupt();
      }
    }
    if (working != null && !working.equals(Thread.currentThread())) {
      try {
        working.join(CLOSE_MILLIS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
    release();
  }

  private void work() {
    for (S settings = next(); settings != null; settings = next()) {
      T core = core();
      try {
        if (core == null) {
          publish(opener.open(settings));
        } else {
          updater.update(core, settings);
        }
      } catch (IOException | RuntimeException | LinkageError e) {
        if (endInterrupts()) {
          report(NinepException.from(e).getMessage(), core != null);
        }
      }
    }
  }

  private @Nullable S next() {
    synchronized (this) {
      endInterrupts();
      S settings = pending;
      pending = null;
      if (settings != null && !closed) {
        interruptible = true;
        return settings;
      }
      thread = null;
      if (!closed) {
        return null;
      }
    }
    release();
    return null;
  }

  private synchronized @Nullable T core() {
    return opened == null ? null : opened.core();
  }

  /** Returns whether the settings at hand are still the ones that are wanted. */
  private synchronized boolean endInterrupts() {
    interruptible = false;
    Thread.interrupted();
    return pending == null && !closed;
  }

  /** Registering activates other components on this thread, and they must see no interrupt. */
  private void publish(T core) {
    boolean wanted;
    synchronized (this) {
      endInterrupts();
      wanted = !closed;
    }
    ServiceRegistration<T> registration = null;
    try {
      registration = wanted ? context.registerService(type, core, null) : null;
    } finally {
      synchronized (this) {
        opened = new Opened<>(core, registration);
      }
    }
  }

  private void release() {
    Opened<T> last;
    synchronized (this) {
      last = opened;
      opened = null;
    }
    if (last == null) {
      return;
    }
    try {
      if (last.registration() != null) {
        last.registration().unregister();
      }
    } catch (IllegalStateException bundleStopped) {
      LOG.debug("the framework has unregistered {} already", type.getSimpleName());
    }
    try {
      last.core().close();
    } catch (Exception e) {
      LOG.error("{} did not close", type.getSimpleName(), e);
    }
  }

  private void report(@Nullable String cause, boolean open) {
    String line = String.valueOf(cause);
    if (open) {
      LOG.error("{}; the old settings stay", Printable.escape(line));
    } else if (!tellLauncher(line)) {
      LOG.error("{}", Printable.escape(line));
    }
  }

  /** ninep's launcher, while it is starting, takes the line as its reason to give up. */
  @SuppressWarnings({"rawtypes", "unchecked"})
  private boolean tellLauncher(String line) {
    try {
      Collection<ServiceReference<Consumer>> launchers =
          context.getServiceReferences(Consumer.class, "(" + Host.START_FAILURES + "=*)");
      for (ServiceReference<Consumer> reference : launchers) {
        Consumer<String> launcher = context.getService(reference);
        if (launcher != null) {
          launcher.accept(line);
          return true;
        }
      }
      return false;
    } catch (InvalidSyntaxException | IllegalStateException e) {
      return false;
    }
  }
}
