package org.ninep.registry.zookeeper.internal;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.apache.zookeeper.KeeperException;
import org.jspecify.annotations.Nullable;
import org.ninep.registry.store.Replica;
import org.ninep.registry.store.Stored;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What the ensemble holds, as far as this server has seen. It belongs to the store thread. */
final class NodeMirror {
  private static final Logger LOG = LoggerFactory.getLogger(NodeMirror.class);

  private final Replica replica;
  private final Map<String, Znode> nodes = new HashMap<>();
  private long version = -1;

  /** The session in which all nodes were last read. */
  private long readIn;

  /** Told of each change to a node. */
  interface Observer {
    void changed(String key, @Nullable Znode before, @Nullable Znode after);
  }

  NodeMirror(Replica replica) {
    this.replica = replica;
  }

  @Nullable Znode get(String key) {
    return nodes.get(key);
  }

  void forEach(BiConsumer<String, Znode> action) {
    nodes.forEach(action);
  }

  /** Joins the ensemble, and reads all of it again unless nothing has changed. */
  void reload(EnsembleSession session, Observer observer)
      throws KeeperException, InterruptedException {
    EnsembleSession.Listing listing = session.join();
    if (listing.version() < version) {
      LOG.warn(
          "zookeeper is back at version {} of the registry, from {}, as after a restore from a"
              + " backup; the changes between are lost, and the version goes on from {}",
          listing.version(),
          version,
          version + 1);
    }
    while (!load(session, listing, observer)) {
      session.raiseVersion(listing, version + 1 - listing.version());
      listing = session.join();
    }
    catchUp(session, observer);
  }

  /** Returns false, and changes nothing, if that would not take the version forward. */
  private boolean load(EnsembleSession session, EnsembleSession.Listing listing, Observer observer)
      throws KeeperException, InterruptedException {
    if (listing.version() < version) {
      return false;
    } else if (listing.version() == version
        && listing.keys().size() == nodes.size()
        && readIn == session.id()) {
      return true;
    }
    Map<String, Znode> fresh = session.read(listing.keys());
    if (listing.version() == version && !fresh.equals(nodes) && !session.hasEvents()) {
      return false;
    }
    for (String key : List.copyOf(nodes.keySet())) {
      if (!fresh.containsKey(key)) {
        put(key, null, false, observer);
      }
    }
    fresh.entrySet().stream()
        .sorted(Comparator.comparingLong(node -> node.getValue().service().serial()))
        .forEachOrdered(node -> put(node.getKey(), node.getValue(), false, observer));
    version = listing.version();
    readIn = session.id();
    replica.skipped(version);
    return true;
  }

  /** Takes in every event that has arrived. */
  void catchUp(EnsembleSession session, Observer observer)
      throws KeeperException, InterruptedException {
    for (EnsembleSession.Event event : session.events()) {
      EnsembleSession.Reading reading = EnsembleSession.await(event.reading());
      version++;
      put(event.key(), reading.node(), reading.exact(), observer);
      replica.skipped(version);
    }
  }

  private void put(String key, @Nullable Znode after, boolean exact, Observer observer) {
    Znode before = after == null ? nodes.remove(key) : nodes.put(key, after);
    Znode either = after == null ? before : after;
    if (either == null) {
      return;
    }
    Stored now = after == null ? null : after.service();
    if (exact) {
      replica.changed(version, either.service().name(), now);
    } else {
      replica.corrected(either.service().name(), now);
    }
    observer.changed(key, before, after);
  }
}
