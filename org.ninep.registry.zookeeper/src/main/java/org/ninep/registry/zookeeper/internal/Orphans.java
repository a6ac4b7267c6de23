package org.ninep.registry.zookeeper.internal;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.zookeeper.Op;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.registry.store.Replica;
import org.ninep.registry.store.Stored;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Deals with services whose holder's session has ended. A server that wants one takes it over, and
 * puts it back if another server was quicker; any server removes the rest.
 *
 * <p>Services are not ephemeral nodes, because those cannot become persistent in one step, and
 * because a session with very many of them ends in a transaction too large for ZooKeeper. It
 * belongs to the store thread.
 */
final class Orphans {
  private static final Logger LOG = LoggerFactory.getLogger(Orphans.class);

  private final NodeMirror mirror;
  private final NodeLayout layout;
  private final Replica replica;

  /** The nodes to look at. */
  private final Set<String> suspects = new LinkedHashSet<>();

  /** Wanted services that were removed for their holder's death. */
  private final Map<String, Stored> lost = new HashMap<>();

  /** This server's earlier sessions, which the ensemble may not have given up yet. */
  private final Set<Long> disowned = new HashSet<>();

  Orphans(NodeMirror mirror, NodeLayout layout, Replica replica) {
    this.mirror = mirror;
    this.layout = layout;
    this.replica = replica;
  }

  void disown(EnsembleSession ended) {
    disowned.add(ended.id());
  }

  /** Looks through all services, after a server has left or events were missed. */
  void search(EnsembleSession session) {
    disowned.removeIf(id -> !session.isLive(id));
    suspects.addAll(lost.keySet());
    mirror.forEach((key, node) -> notice(session, key, null, node));
  }

  void notice(EnsembleSession session, String key, @Nullable Znode before, @Nullable Znode after) {
    if (after != null) {
      if (isOrphan(session, after) && (!isKept(after) || replica.wants(after.service()))) {
        suspects.add(key);
      }
    } else if (before != null
        && isOrphan(session, before)
        && !isKept(before)
        && replica.wants(before.service())) {
      lost.put(key, before.service());
      suspects.add(key);
    }
  }

  boolean isEmpty() {
    return suspects.isEmpty();
  }

  /** Takes the next mutation, if there is one. */
  @Nullable Mutation poll() {
    if (suspects.isEmpty()) {
      return null;
    }
    String key = suspects.iterator().next();
    suspects.remove(key);
    return new Visit(key);
  }

  private boolean isOrphan(EnsembleSession session, Znode node) {
    return !session.isLive(node.holder()) || disowned.contains(node.holder());
  }

  private static boolean isKept(Znode node) {
    return node.service().lifetime() == Stored.Lifetime.KEPT;
  }

  private final class Visit implements Mutation {
    private final String key;

    Visit(String key) {
      this.key = key;
    }

    @Override
    public List<Op> plan(EnsembleSession session) {
      Znode node = mirror.get(key);
      Stored missing = lost.get(key);
      if (node == null) {
        if (missing != null && replica.wants(missing)) {
          return layout.add(missing, session.id());
        }
      } else if (replica.wants(node.service())) {
        if (isOrphan(session, node)) {
          return layout.update(node, node.service(), session.id());
        }
      } else if (!isKept(node) && (isOrphan(session, node) || wasPutBack(session, node, missing))) {
        return layout.remove(node);
      }
      lost.remove(key);
      return List.of();
    }

    /** Its file may have been closed while the registry had no such service to remove. */
    private boolean wasPutBack(EnsembleSession session, Znode node, @Nullable Stored missing) {
      return missing != null
          && missing.serial() == node.service().serial()
          && node.holder() == session.id();
    }

    @Override
    public void succeeded() {
      suspects.add(key);
    }

    @Override
    public void failed(NinepException cause) {
      LOG.debug("{} is left for the next search: {}", key, cause.getMessage());
    }
  }
}
