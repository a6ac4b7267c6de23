package org.ninep.registry.zookeeper.internal;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.apache.zookeeper.Op;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.registry.store.Stored;

/** One change that the registry asked for. */
final class ServiceSwap implements Mutation {
  final CompletableFuture<Boolean> done = new CompletableFuture<>();

  private final NodeMirror mirror;
  private final NodeLayout layout;
  private final @Nullable Stored before;
  private final @Nullable Stored after;

  ServiceSwap(
      NodeMirror mirror, NodeLayout layout, @Nullable Stored before, @Nullable Stored after) {
    this.mirror = mirror;
    this.layout = layout;
    this.before = before;
    this.after = after;
  }

  @Override
  public List<Op> plan(EnsembleSession session) {
    Znode node = mirror.get(NodeLayout.key(requireNonNull(after == null ? before : after).name()));
    if (!Objects.equals(before, node == null ? null : node.service())) {
      done.complete(false);
      return List.of();
    } else if (node == null) {
      return layout.add(requireNonNull(after), session.id());
    }
    return after == null ? layout.remove(node) : layout.update(node, after, node.holder());
  }

  @Override
  public void succeeded() {
    done.complete(true);
  }

  @Override
  public void failed(NinepException cause) {
    done.completeExceptionally(cause);
  }
}
