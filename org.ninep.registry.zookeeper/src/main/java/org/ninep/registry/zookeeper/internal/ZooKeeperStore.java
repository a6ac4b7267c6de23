package org.ninep.registry.zookeeper.internal;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.ZooKeeper;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.support.Threads;
import org.ninep.registry.store.Replica;
import org.ninep.registry.store.Store;
import org.ninep.registry.store.Stored;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The registry's store on an ensemble.
 *
 * <p>One thread does all the work: it follows the ensemble's changes into the registry's copy, and
 * sends the swaps that are waiting together. The queue and the outage are guarded by this object,
 * and the rest belongs to that thread.
 */
final class ZooKeeperStore implements Store {
  private static final Logger LOG = LoggerFactory.getLogger(ZooKeeperStore.class);
  private static final long PAUSE_MILLIS = 500;
  private static final String NO_CONNECTION = "no connection to a quorum";

  /** How long writes wait for a new connection, if a large request may have broken the last. */
  private static final Duration GRACE = Duration.ofSeconds(5);

  private final Ensemble ensemble;
  private final NodeMirror mirror;
  private final Orphans orphans;
  private final WriteQueue writes;
  private final Thread thread;
  private final Semaphore news = new Semaphore(0);
  private final CompletableFuture<Void> loaded = new CompletableFuture<>();
  private final Queue<ServiceSwap> waiting = new ArrayDeque<>();

  /** Why nothing can be written; empty while that is not so. */
  private String outage = NO_CONNECTION;

  /** Whether writes are refused, rather than kept until the outage is over. */
  private boolean refusing = true;

  /** When the ensemble was last known to be in reach, by {@link System#nanoTime}. */
  private long lastContact;

  private boolean aclsChecked;

  private volatile @Nullable EnsembleSession session;
  private volatile boolean closed;

  private ZooKeeperStore(Ensemble ensemble, Replica replica) {
    this.ensemble = ensemble;
    writes = new WriteQueue(new RequestLimit(ensemble.largestRequest()));
    mirror = new NodeMirror(replica);
    orphans = new Orphans(mirror, ensemble.layout(), replica);
    thread = Threads.start("registry-zookeeper", this::run);
  }

  /** Connects, and returns once the replica has been loaded. */
  static ZooKeeperStore open(Ensemble ensemble, Replica replica) throws NinepException {
    ZooKeeperStore store = new ZooKeeperStore(ensemble, replica);
    try {
      store.loaded.get();
      return store;
    } catch (ExecutionException e) {
      store.close();
      throw NinepException.from(e);
    } catch (InterruptedException e) {
      store.close();
      Thread.currentThread().interrupt();
      throw new NinepException("interrupted while waiting for zookeeper", NinepException.EIO);
    }
  }

  @Override
  public CompletableFuture<Boolean> swap(@Nullable Stored before, @Nullable Stored after) {
    ServiceSwap swap = new ServiceSwap(mirror, ensemble.layout(), before, after);
    synchronized (this) {
      if (refusing) {
        return failedFuture(refusal(outage));
      }
      waiting.add(swap);
    }
    news.release();
    return swap.done;
  }

  @Override
  public synchronized Map<String, String> status() {
    Map<String, String> status = new LinkedHashMap<>();
    status.put("store", "zookeeper");
    status.put("store.state", outage.isEmpty() ? "ok" : "cut off: " + outage);
    status.put("store.writable", Boolean.toString(outage.isEmpty()));
    WriteQueue.Totals totals = writes.totals();
    status.put("store.syncs", Long.toString(totals.count()));
    status.put("store.sync.seconds", BigDecimal.valueOf(totals.nanos() / 1000, 6).toPlainString());
    status.put("store.ensemble", ensemble.hosts() + ensemble.layout().root());
    EnsembleSession current = session;
    if (current != null && outage.isEmpty()) {
      status.put("store.session", Long.toHexString(current.id()));
      status.put("store.servers", Integer.toString(current.servers()));
    }
    return status;
  }

  @Override
  public void close() {
    closed = true;
    thread.interrupt();
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    ensemble.close();
  }

  private void run() {
    long deadline = System.nanoTime() + ensemble.patience().toNanos();
    try {
      ensemble.start(news::release);
      while (!closed) {
        String cause = attempt();
        if (!loaded.isDone()
            && (!cause.equals(NO_CONNECTION) || System.nanoTime() - deadline > 0)) {
          throw new NinepException(cause, NinepException.EIO);
        }
        cutOff(cause);
        var unused = news.tryAcquire(PAUSE_MILLIS, TimeUnit.MILLISECONDS);
        news.drainPermits();
      }
    } catch (NinepException | InterruptedException | RuntimeException | Error e) {
      String problem = "zookeeper " + ensemble.hosts() + ": " + NinepException.from(e).getMessage();
      if (!loaded.completeExceptionally(new NinepException(problem)) && !closed) {
        LOG.error("{}", problem, e);
      }
    } finally {
      closed = true;
      cutOff("the store has stopped");
      writes.failSent(unknownOutcome());
    }
  }

  /** Serves for as long as a connection lasts, and returns why it ended. */
  private String attempt() throws InterruptedException {
    try {
      EnsembleSession current = connect();
      if (current != null) {
        try {
          serve(current);
        } catch (KeeperException.SessionExpiredException e) {
          if (current.isAlive()) {
            ensemble.abandonSession();
          }
        }
      }
      return NO_CONNECTION;
    } catch (KeeperException.ConnectionLossException
        | KeeperException.SessionExpiredException
        | KeeperException.SessionMovedException e) {
      return NO_CONNECTION;
    } catch (KeeperException e) {
      return e.code() + (e.getPath() == null ? "" : " at " + Printable.escape(e.getPath()));
    } catch (InterruptedException e) {
      throw e;
    } catch (Exception e) {
      return NinepException.from(e).getMessage();
    }
  }

  /** Returns the session if it is connected, which is a new one if the last has expired. */
  private @Nullable EnsembleSession connect() throws Exception {
    EnsembleSession current = session;
    if (current != null && !current.isAlive()) {
      orphans.disown(current);
      writes.failSent(unknownOutcome());
      session = null;
    }
    ZooKeeper client = ensemble.client();
    if (client.getState() == ZooKeeper.States.AUTH_FAILED) {
      throw new KeeperException.AuthFailedException();
    } else if (!client.getState().isConnected()) {
      return null;
    } else if (session == null) {
      ensemble.prepare();
      session = new EnsembleSession(client, ensemble.layout(), news::release);
    }
    return session;
  }

  private void serve(EnsembleSession current) throws KeeperException, InterruptedException {
    NodeMirror.Observer observer =
        (key, before, after) -> orphans.notice(current, key, before, after);
    WriteQueue.CatchUp catchUp = () -> mirror.catchUp(current, observer);
    mirror.reload(current, observer);
    lastContact = System.nanoTime();
    if (ensemble.isRestricted() && !aclsChecked) {
      current.checkAcls();
      aclsChecked = true;
    }
    writes.resume(current, catchUp);
    orphans.search(current);
    while (!orphans.isEmpty()) {
      writes.run(current, orphans::poll, catchUp);
    }
    connected();
    while (!closed) {
      news.drainPermits();
      lastContact = System.nanoTime();
      catchUp.run();
      if (current.hasOffsetChanged()) {
        mirror.reload(current, observer);
        orphans.search(current);
      }
      if (current.takeServerLeft()) {
        orphans.search(current);
      }
      writes.run(current, orphans::poll, catchUp);
      writes.run(current, this::poll, catchUp);
      if (orphans.isEmpty() && isIdle()) {
        news.acquire();
      }
    }
  }

  private synchronized @Nullable ServiceSwap poll() {
    return waiting.poll();
  }

  private synchronized boolean isIdle() {
    return waiting.isEmpty();
  }

  private void connected() {
    synchronized (this) {
      outage = "";
      refusing = false;
    }
    if (!loaded.complete(null)) {
      LOG.warn("connected to zookeeper {} again", ensemble.hosts());
    }
  }

  private void cutOff(String cause) {
    boolean patient =
        !closed
            && writes.mayHaveBeenTooLarge()
            && System.nanoTime() - lastContact < GRACE.toNanos();
    List<ServiceSwap> refused;
    boolean wasRefusing;
    synchronized (this) {
      if (patient) {
        outage = "the connection broke during a write";
        return;
      }
      wasRefusing = refusing;
      refusing = true;
      outage = cause;
      refused = List.copyOf(waiting);
      waiting.clear();
    }
    if (!wasRefusing && !closed) {
      LOG.warn("{}; reads go on", refusal(cause).getMessage());
    }
    writes.failUnsent(refusal(cause));
    refused.forEach(swap -> swap.failed(refusal(cause)));
  }

  private NinepException refusal(String cause) {
    return new NinepException(
        "cut off from zookeeper " + ensemble.hosts() + ": " + cause, NinepException.EIO);
  }

  private static NinepException unknownOutcome() {
    return new NinepException(
        "the zookeeper session ended during the write, which may or may not have taken effect",
        NinepException.EIO);
  }
}
