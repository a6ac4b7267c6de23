package org.ninep.registry.zookeeper.internal;

import static java.util.concurrent.CompletableFuture.failedFuture;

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
 * sends the swaps that are waiting as one transaction. The queue and the outage are guarded by this
 * object, and the rest belongs to that thread.
 */
final class ZooKeeperStore implements Store {
  private static final Logger LOG = LoggerFactory.getLogger(ZooKeeperStore.class);
  private static final long PAUSE_MILLIS = 500;
  private static final String NO_CONNECTION = "no connection to a quorum";

  private final Ensemble ensemble;
  private final Mirror mirror;
  private final Orphans orphans;
  private final Batch batch = new Batch();
  private final Thread thread = Threads.named("registry-zookeeper").newThread(this::run);
  private final Semaphore news = new Semaphore(0);
  private final CompletableFuture<Void> loaded = new CompletableFuture<>();
  private final Queue<Swap> waiting = new ArrayDeque<>();

  /** Why writes are refused; empty while they are not. */
  private String outage = NO_CONNECTION;

  private volatile @Nullable Session session;
  private volatile boolean closed;

  private ZooKeeperStore(Ensemble ensemble, Replica replica) {
    this.ensemble = ensemble;
    mirror = new Mirror(replica);
    orphans = new Orphans(mirror, ensemble.layout(), replica);
  }

  /** Connects, and returns once the replica has been loaded. */
  static ZooKeeperStore open(Ensemble ensemble, Replica replica) throws NinepException {
    ZooKeeperStore store = new ZooKeeperStore(ensemble, replica);
    store.thread.start();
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
    Swap swap = new Swap(mirror, ensemble.layout(), before, after);
    if (swap.size() > Batch.BYTES) {
      return failedFuture(NinepException.overLimit("bytes in a zookeeper node", Batch.BYTES));
    }
    synchronized (this) {
      if (!outage.isEmpty()) {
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
    status.put("store.ensemble", ensemble.hosts() + ensemble.layout().root());
    Session current = session;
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
      batch.fail(unknownOutcome());
    }
  }

  /** Serves for as long as a connection lasts, and returns why it ended. */
  private String attempt() throws InterruptedException {
    try {
      Session current = connect();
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
  private @Nullable Session connect() throws Exception {
    Session current = session;
    if (current != null && !current.isAlive()) {
      orphans.disown(current);
      batch.fail(unknownOutcome());
      session = null;
    }
    ZooKeeper client = ensemble.client();
    if (client.getState() == ZooKeeper.States.AUTH_FAILED) {
      throw new KeeperException.AuthFailedException();
    } else if (!client.getState().isConnected()) {
      return null;
    } else if (session == null) {
      ensemble.prepare();
      session = new Session(client, ensemble.layout(), news::release);
    }
    return session;
  }

  private void serve(Session current) throws KeeperException, InterruptedException {
    Mirror.Observer observer = (key, before, after) -> orphans.notice(current, key, before, after);
    Batch.CatchUp catchUp = () -> mirror.catchUp(current, observer);
    mirror.reload(current, observer);
    batch.finish(current, catchUp);
    orphans.search(current);
    while (!orphans.isEmpty()) {
      batch.run(current, orphans::poll, catchUp);
    }
    connected();
    while (!closed) {
      news.drainPermits();
      catchUp.run();
      if (current.takeServerLeft()) {
        orphans.search(current);
      }
      batch.run(current, orphans::poll, catchUp);
      batch.run(current, this::poll, catchUp);
      if (orphans.isEmpty() && isIdle()) {
        news.acquire();
      }
    }
  }

  private synchronized @Nullable Swap poll() {
    return waiting.poll();
  }

  private synchronized boolean isIdle() {
    return waiting.isEmpty();
  }

  private void connected() {
    synchronized (this) {
      outage = "";
    }
    if (!loaded.complete(null)) {
      LOG.warn("connected to zookeeper {} again", ensemble.hosts());
    }
  }

  private void cutOff(String cause) {
    List<Swap> refused;
    boolean wasConnected;
    synchronized (this) {
      wasConnected = outage.isEmpty();
      outage = cause;
      refused = List.copyOf(waiting);
      waiting.clear();
    }
    if (wasConnected && !closed) {
      LOG.warn("{}; reads go on", refusal(cause).getMessage());
    }
    refused.forEach(swap -> swap.failed(refusal(cause)));
  }

  private NinepException refusal(String cause) {
    return new NinepException(
        "cut off from zookeeper " + ensemble.hosts() + ": " + cause, NinepException.EAGAIN);
  }

  private static NinepException unknownOutcome() {
    return new NinepException(
        "the zookeeper session ended during the write, which may or may not have taken effect",
        NinepException.EIO);
  }
}
