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

/** What the ensemble holds, as far as this server has seen. It belongs to the store thread. */
final class Mirror {
  private final Replica replica;
  private final Map<String, Znode> nodes = new HashMap<>();
  private long version = -1;

  /** Told of each change to a node. */
  interface Observer {
    void changed(String key, @Nullable Znode before, @Nullable Znode after);
  }

  Mirror(Replica replica) {
    this.replica = replica;
  }

  @Nullable Znode get(String key) {
    return nodes.get(key);
  }

  void forEach(BiConsumer<String, Znode> action) {
    nodes.forEach(action);
  }

  /** Joins the ensemble, and reads all of it again unless nothing has changed. */
  void reload(Session session, Observer observer) throws KeeperException, InterruptedException {
    Session.Listing listing = session.join();
    if (listing.version() != version || listing.keys().size() != nodes.size()) {
      Map<String, Znode> fresh = session.read(listing.keys());
      for (String key : List.copyOf(nodes.keySet())) {
        if (!fresh.containsKey(key)) {
          put(key, null, false, observer);
        }
      }
      fresh.entrySet().stream()
          .sorted(Comparator.comparingLong(node -> node.getValue().service().serial()))
          .forEachOrdered(node -> put(node.getKey(), node.getValue(), false, observer));
      version = listing.version();
      replica.skipped(version);
    }
    catchUp(session, observer);
  }

  /** Takes in every event that has arrived. */
  void catchUp(Session session, Observer observer) throws KeeperException, InterruptedException {
    for (Session.Event event : session.events()) {
      Session.Reading reading = Session.await(event.reading());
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
