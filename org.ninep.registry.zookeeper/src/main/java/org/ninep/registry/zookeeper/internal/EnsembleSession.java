package org.ninep.registry.zookeeper.internal;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import org.apache.zookeeper.AddWatchMode;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.KeeperException.Code;
import org.apache.zookeeper.WatchedEvent;
import org.apache.zookeeper.Watcher;
import org.apache.zookeeper.ZooKeeper;
import org.apache.zookeeper.data.Stat;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;
import org.slf4j.LoggerFactory;

/**
 * One ZooKeeper session, and what it has seen, in order.
 *
 * <p>ZooKeeper delivers a session's events and replies on one thread, in the order in which they
 * happened. That thread fills the concurrent collections; all else is the store thread's.
 */
final class EnsembleSession implements Watcher {
  private static final int READS_AT_ONCE = 500;

  private final ZooKeeper client;
  private final NodeLayout layout;
  private final Runnable wake;
  private final long id;
  private final Transactions transactions;
  private final Queue<Event> events = new LinkedBlockingQueue<>();
  private final Set<Long> servers = ConcurrentHashMap.newKeySet();
  private final AtomicBoolean serverLeft = new AtomicBoolean();
  private final AtomicBoolean offsetChanged = new AtomicBoolean();

  /** The latest event for each node that is being read. Only the event thread uses it. */
  private final Map<String, Event> latest = new HashMap<>();

  private volatile boolean interrupted;

  /** A change to one node of {@code services}, which is one version. */
  record Event(String key, CompletableFuture<Reading> reading) {}

  /**
   * What a node held.
   *
   * @param node null if there was no service
   * @param exact false if the node had changed again by the time it was read
   */
  record Reading(@Nullable Znode node, boolean exact) {}

  /** The nodes of {@code services} at one version, after which every change is an event. */
  record Listing(List<String> keys, long version, VersionOffset offset) {}

  EnsembleSession(ZooKeeper client, NodeLayout layout, Runnable wake) {
    this.client = client;
    this.layout = layout;
    this.wake = wake;
    id = client.getSessionId();
    transactions = new Transactions(client, layout, id);
  }

  long id() {
    return id;
  }

  Transactions transactions() {
    return transactions;
  }

  boolean isAlive() {
    return client.getState().isAlive();
  }

  /** Returns whether a server's session lives, as of a moment after anything that was read. */
  boolean isLive(long server) {
    return servers.contains(server);
  }

  int servers() {
    return servers.size();
  }

  /** Returns whether a server has left since this was last asked. */
  boolean takeServerLeft() {
    return serverLeft.getAndSet(false);
  }

  /** Returns whether the version's offset has changed since the last {@link #join}. */
  boolean hasOffsetChanged() {
    return offsetChanged.get();
  }

  /** Raises the version, unless another server has done so since a listing. */
  void raiseVersion(Listing listing, long more) throws KeeperException, InterruptedException {
    try {
      client.multi(listing.offset.raise(layout, more));
    } catch (KeeperException.BadVersionException | KeeperException.NodeExistsException e) {
      offsetChanged.set(true);
    }
  }

  void checkAcls() throws KeeperException, InterruptedException {
    new AclCheck(client, layout).run();
  }

  /** Announces this server and starts watching, after each connection. */
  Listing join() throws KeeperException, InterruptedException {
    interrupted = false;
    offsetChanged.set(false);
    // A node of the ensemble may be behind the one that this session last spoke to.
    client.sync(layout.services());
    transactions.announce();
    client.addWatch(layout.offset(), this, AddWatchMode.PERSISTENT);
    client.addWatch(layout.servers(), this, AddWatchMode.PERSISTENT_RECURSIVE);
    client.addWatch(layout.services(), this, AddWatchMode.PERSISTENT_RECURSIVE);
    VersionOffset offset = VersionOffset.read(client, layout);
    list(
        layout.servers(),
        (keys, stat) -> {
          servers.clear();
          keys.forEach(key -> NodeLayout.session(key).ifPresent(servers::add));
          return keys;
        });
    return list(
        layout.services(),
        (keys, stat) -> {
          events.clear();
          return new Listing(keys, NodeLayout.changes(stat) + offset.amount(), offset);
        });
  }

  /** Reads services, and leaves out those that have gone. */
  Map<String, Znode> read(List<String> keys) throws KeeperException, InterruptedException {
    Map<String, Znode> nodes = new HashMap<>();
    for (int at = 0; at < keys.size(); at += READS_AT_ONCE) {
      List<Event> reads = new ArrayList<>();
      for (String key : keys.subList(at, Math.min(keys.size(), at + READS_AT_ONCE))) {
        reads.add(read(new Event(key, new CompletableFuture<>()), () -> false));
      }
      for (Event read : reads) {
        Znode node = await(read.reading).node();
        if (node != null) {
          nodes.put(read.key, node);
        }
      }
    }
    return nodes;
  }

  boolean hasEvents() {
    return !events.isEmpty();
  }

  /** Takes the events so far. A break in the connection loses some, and needs a {@link #join}. */
  List<Event> events() throws KeeperException {
    List<Event> taken = new ArrayList<>();
    for (int n = events.size(); n > 0; n--) {
      taken.add(events.remove());
    }
    if (interrupted) {
      throw new KeeperException.ConnectionLossException();
    }
    return taken;
  }

  @Override
  public void process(WatchedEvent event) {
    Watcher.Event.EventType type = event.getType();
    if (type == Watcher.Event.EventType.None) {
      if (event.getState() == Watcher.Event.KeeperState.Disconnected || !isAlive()) {
        interrupted = true;
        wake.run();
      }
      return;
    }
    boolean deleted = type == Watcher.Event.EventType.NodeDeleted;
    String service = NodeLayout.child(layout.services(), event.getPath());
    String server = NodeLayout.child(layout.servers(), event.getPath());
    if (service != null) {
      serviceChanged(new Event(service, new CompletableFuture<>()), deleted);
    } else if (server != null && deleted) {
      NodeLayout.session(server).ifPresent(servers::remove);
      serverLeft.set(true);
      wake.run();
    } else if (server != null) {
      NodeLayout.session(server).ifPresent(servers::add);
    } else if (event.getPath().equals(layout.offset())) {
      offsetChanged.set(true);
      wake.run();
    }
  }

  static <T> T await(CompletableFuture<T> reply) throws KeeperException, InterruptedException {
    try {
      return reply.get();
    } catch (ExecutionException e) {
      throw (KeeperException) requireNonNull(e.getCause());
    }
  }

  /** An event carries no data, so the node is read at once, before it can change again. */
  private void serviceChanged(Event event, boolean deleted) {
    if (deleted) {
      latest.remove(event.key);
      event.reading.complete(new Reading(null, true));
    } else {
      latest.put(event.key, event);
      read(event, () -> latest.remove(event.key, event));
    }
    events.add(event);
    wake.run();
  }

  private Event read(Event event, BooleanSupplier isLatest) {
    client.getData(
        layout.services() + "/" + event.key,
        false,
        (result, path, context, data, stat) -> {
          Code code = Code.get(result);
          boolean exact = isLatest.getAsBoolean();
          if (code == Code.OK) {
            event.reading.complete(new Reading(decode(event.key, data, stat), exact));
          } else if (code == Code.NONODE) {
            event.reading.complete(new Reading(null, false));
          } else {
            event.reading.completeExceptionally(KeeperException.create(code, path));
          }
        },
        null);
    return event;
  }

  private <T> T list(String folder, BiFunction<List<String>, Stat, T> onEventThread)
      throws KeeperException, InterruptedException {
    CompletableFuture<T> reply = new CompletableFuture<>();
    client.getChildren(
        folder,
        false,
        (result, path, context, keys, stat) -> {
          if (Code.get(result) == Code.OK) {
            reply.complete(onEventThread.apply(keys, stat));
          } else {
            reply.completeExceptionally(KeeperException.create(Code.get(result), path));
          }
        },
        null);
    return await(reply);
  }

  private @Nullable Znode decode(String key, byte @Nullable [] data, Stat stat) {
    try {
      return NodeLayout.decode(key, data == null ? new byte[0] : data, stat.getVersion());
    } catch (NinepException e) {
      LoggerFactory.getLogger(EnsembleSession.class)
          .warn("{}/{} is ignored: {}", layout.services(), Printable.escape(key), e.getMessage());
      return null;
    }
  }
}
