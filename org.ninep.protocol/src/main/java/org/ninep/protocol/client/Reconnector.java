package org.ninep.protocol.client;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.support.Threads;
import org.osgi.annotation.versioning.ConsumerType;
import org.slf4j.LoggerFactory;

/**
 * Keeps a connection to one tree of a server, through restarts of the server.
 *
 * <pre>{@code
 * Reconnector clock = new Reconnector(Remote.at("host:564"), "clock", "time", root -> {});
 * clock.start();
 * try (Fid time = clock.root().open("time", OpenMode.OREAD)) { ... }
 * }</pre>
 *
 * <p>It tries the addresses in turn, and waits between rounds, from a tenth of a second up to two.
 * It asks an idle server for a sign of life, so it also notices one that has hung, and a tree that
 * has gone. It never repeats a caller's request, which the server may have carried out.
 *
 * <p>Any thread may use it. Its state is guarded by {@code lock}, which is never held in a
 * callback.
 */
public final class Reconnector implements AutoCloseable {
  private static final long FIRST_DELAY_MILLIS = 100;
  private static final long LONGEST_DELAY_MILLIS = 2000;
  private static final long PROBE_MILLIS = 10_000;

  /** What a client does with each connection. The calls come in order, on one thread. */
  @ConsumerType
  public interface Setup {
    /**
     * Restores what the client had on the server, before anyone else is given {@code root}. It may
     * block. If it throws, the attempt has failed and is made again later.
     */
    void connected(Fid root) throws IOException;

    /** Says that the connection that was last given to {@link #connected} has ended. */
    default void disconnected(IOException cause) {}
  }

  private final Remote remote;
  private final String tree;
  private final String landmark;
  private final Setup setup;
  private volatile @Nullable Thread thread;
  private final Object lock = new Object();

  /** The connection, from the start of its setup. */
  private @Nullable Fid current;

  private boolean ready;
  private boolean closed;
  private boolean wanted;
  private long roundsBegun;
  private long roundsFailed;
  private @Nullable IOException failure;

  /** Whether the observer has heard that the client is cut off. It belongs to the thread. */
  private boolean reported;

  /**
   * Prepares to reach a tree, on a server that serves either that tree alone or a whole name space.
   *
   * @param tree its name in a name space, such as {@code registry}
   * @param landmark a file that shows a directory to be that tree, such as {@code index}
   */
  public Reconnector(Remote remote, String tree, String landmark, Setup setup) {
    this.remote = remote;
    this.tree = tree;
    this.landmark = landmark;
    this.setup = setup;
  }

  /** Starts connecting, in the background. Call it once. */
  public void start() {
    Threads.start("remote-" + tree, new Loop());
  }

  /** Returns whether there is a connection that is ready for use. */
  public boolean isConnected() {
    synchronized (lock) {
      return ready && current != null && current.client().isOpen();
    }
  }

  /**
   * Returns the tree's root, which the caller must not close. If there is no connection it has one
   * attempt made at once, and waits for that.
   *
   * @throws IOException saying why, if the attempt fails
   */
  public Fid root() throws IOException {
    synchronized (lock) {
      if (Thread.currentThread().equals(thread)) {
        return current != null ? current : connectedRoot();
      }
      // An attempt that began before this call may have missed a server that is up by now.
      long round = roundsBegun == 1 && roundsFailed == 0 && !ready ? 1 : roundsBegun + 1;
      if (!isConnected()) {
        wanted = true;
        lock.notifyAll();
        Wait wait = new Wait(remote.timeout());
        while (!isConnected() && roundsFailed < round && wait.hasTime()) {
          wait.once();
        }
      }
      return connectedRoot();
    }
  }

  /**
   * Returns the tree's root, waiting through failed attempts for some time; zero is for ever.
   *
   * @throws IOException saying why, if there is still no connection
   */
  public Fid awaitRoot(Duration time) throws IOException {
    synchronized (lock) {
      Wait wait = new Wait(time);
      while (!isConnected() && wait.hasTime()) {
        wait.once();
      }
      return connectedRoot();
    }
  }

  /**
   * Gives up the connection that holds a fid, and so makes a new one. Use it when a file that the
   * client depends on has failed. It does nothing if that connection has already been replaced.
   */
  public void reconnect(Fid failed, IOException cause) {
    failed.client().connection().fail(new IOException(cause.getMessage(), cause));
  }

  /** Hangs up, and stops trying. This may be repeated, and called from a callback. */
  @Override
  public void close() {
    Fid last;
    synchronized (lock) {
      closed = true;
      last = current;
      lock.notifyAll();
    }
    if (last != null) {
      last.client().close();
    }
  }

  private Fid connectedRoot() throws IOException {
    if (closed) {
      throw new IOException("the client of " + tree + " is closed");
    } else if (current != null && ready) {
      return current;
    } else if (failure instanceof NinepException refusal) {
      throw new NinepException(refusal.getMessage(), refusal.errno());
    } else if (failure != null) {
      throw new IOException(failure.getMessage(), failure);
    }
    throw new SocketTimeoutException(remote + ": the server did not answer in time");
  }

  private void keepConnected() {
    List<Remote.Route> routes = remote.routes(tree);
    long delay = FIRST_DELAY_MILLIS;
    int first = 0;
    while (beginRound()) {
      IOException cause = null;
      for (int i = 0; i < routes.size(); i++) {
        int index = (first + i) % routes.size();
        try {
          long lasted = use(routes.get(index));
          // A server that drops each connection at once must not be redialled at full speed.
          delay = lasted > delay ? FIRST_DELAY_MILLIS : delay;
          first = remote.addresses().isEmpty() ? 0 : index + 1;
          cause = null;
          break;
        } catch (IOException e) {
          cause = cause == null ? e : cause;
        } catch (RuntimeException fromTheDialer) {
          cause = cause == null ? NinepException.from(fromTheDialer) : cause;
        }
      }
      if (cause != null) {
        cutOff(cause, true);
      }
      pause(delay);
      delay = Math.min(2 * delay, LONGEST_DELAY_MILLIS);
    }
  }

  private boolean beginRound() {
    synchronized (lock) {
      roundsBegun++;
      wanted = false;
      return !closed;
    }
  }

  /** The jitter keeps the clients of a server that restarts from all coming back at once. */
  private void pause(long millis) {
    Duration time = Duration.ofMillis(ThreadLocalRandom.current().nextLong(millis / 2, millis));
    synchronized (lock) {
      try {
        Wait wait = new Wait(time);
        while (!wanted && wait.hasTime()) {
          wait.once();
        }
      } catch (InterruptedIOException byACallback) {
        Thread.interrupted();
      }
    }
  }

  /** Connects, and returns how many milliseconds the connection then lasted. */
  private long use(Remote.Route route) throws IOException {
    Fid attached = route.attach();
    try (Client client = attached.client()) {
      Fid root = find(attached, route.address());
      setUp(root);
      long start = System.nanoTime();
      connected(route.address());
      client.connection().onEnd(new Wake());
      IOException end = watch(root);
      IOException cause =
          new IOException(Printable.escape(route.address()) + ": " + end.getMessage(), end);
      client.close();
      tearDown(cause);
      cutOff(cause, false);
      return TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start);
    }
  }

  private Fid find(Fid attached, String address) throws IOException {
    for (String path : List.of("", tree)) {
      try {
        attached.walk(path + "/" + landmark).close();
        return path.isEmpty() ? attached : attached.walk(path);
      } catch (NinepException e) {
        if (e.errno() == NinepException.EACCES) {
          throw new NinepException(
              Printable.escape(address) + ": /" + tree + ": " + e.getMessage(), e.errno());
        }
      }
    }
    throw new NinepException(
        Printable.escape(address) + ": the server has no /" + tree, NinepException.ENOENT);
  }

  private void setUp(Fid root) throws IOException {
    synchronized (lock) {
      if (closed) {
        throw new IOException("closed");
      }
      current = root;
    }
    try {
      setup.connected(root);
    } catch (IOException | RuntimeException e) {
      IOException cause = e instanceof IOException failed ? failed : NinepException.from(e);
      root.client().close();
      tearDown(cause);
      throw cause;
    }
  }

  private void tearDown(IOException cause) {
    synchronized (lock) {
      current = null;
      ready = false;
      failure = cause;
    }
    try {
      setup.disconnected(cause);
    } catch (RuntimeException e) {
      callbackFailed(e);
    }
  }

  /** Returns why the connection is no longer of use. */
  private IOException watch(Fid root) {
    Client client = root.client();
    long limit = remote.timeout().toMillis();
    Duration period = Duration.ofMillis(limit == 0 ? PROBE_MILLIS : Math.min(limit, PROBE_MILLIS));
    try {
      while (true) {
        synchronized (lock) {
          Wait wait = new Wait(period);
          while (client.isOpen() && wait.hasTime()) {
            wait.once();
          }
        }
        root.stat();
      }
    } catch (IOException e) {
      return e;
    }
  }

  private void connected(String address) {
    synchronized (lock) {
      ready = true;
      lock.notifyAll();
    }
    Remote.Observer observer = remote.observer();
    if (observer != null) {
      try {
        observer.connected(address);
      } catch (RuntimeException e) {
        callbackFailed(e);
      }
    } else if (reported) {
      LoggerFactory.getLogger(Reconnector.class).info("connected to /{} at {}", tree, address);
    }
    reported = false;
  }

  private void cutOff(IOException cause, boolean roundFailed) {
    synchronized (lock) {
      failure = cause;
      roundsFailed = roundFailed ? roundsBegun : roundsFailed;
      lock.notifyAll();
      if (closed || reported) {
        return;
      }
    }
    reported = true;
    Remote.Observer observer = remote.observer();
    if (observer != null) {
      try {
        observer.cutOff(cause);
      } catch (RuntimeException e) {
        callbackFailed(e);
      }
    } else {
      LoggerFactory.getLogger(Reconnector.class)
          .warn("cut off from /{}, and trying again: {}", tree, cause.getMessage());
    }
  }

  private void callbackFailed(RuntimeException e) {
    LoggerFactory.getLogger(Reconnector.class).warn("a client of /{} failed", tree, e);
  }

  /** A wait on the lock, which ends when time is up or the client is closed. */
  private final class Wait {
    private final long start = System.nanoTime();
    private final long limit;

    Wait(Duration time) {
      limit = time.isZero() ? Long.MAX_VALUE : TimeUnit.NANOSECONDS.convert(time);
    }

    boolean hasTime() {
      return !closed && System.nanoTime() - start < limit;
    }

    void once() throws InterruptedIOException {
      try {
        TimeUnit.NANOSECONDS.timedWait(lock, limit - (System.nanoTime() - start));
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException("interrupted");
      }
    }
  }

  // These two are no lambdas for the reason that Multiplexer gives.
  private final class Loop implements Runnable {
    @Override
    public void run() {
      thread = Thread.currentThread();
      keepConnected();
    }
  }

  private final class Wake implements Consumer<IOException> {
    @Override
    public void accept(IOException cause) {
      synchronized (lock) {
        lock.notifyAll();
      }
    }
  }
}
