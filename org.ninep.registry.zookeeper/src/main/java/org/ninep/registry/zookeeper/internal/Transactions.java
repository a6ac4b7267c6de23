package org.ninep.registry.zookeeper.internal;

import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.jute.BinaryOutputArchive;
import org.apache.zookeeper.CreateMode;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.KeeperException.Code;
import org.apache.zookeeper.Op;
import org.apache.zookeeper.OpResult;
import org.apache.zookeeper.ZooKeeper;
import org.apache.zookeeper.data.Stat;

/**
 * The writes of one session. Each raises the data version of the session's own node, and only from
 * the number that it was made for. So the fate of one whose reply was lost can be settled, and none
 * can take effect after the session's end. It belongs to the store thread.
 */
final class Transactions {
  /** The bytes of a request's header, and of what comes before each step and after the last. */
  private static final int REQUEST_HEAD = 8;

  private static final int STEP_HEAD = 9;

  /** What the session's node holds if its latest version was used up by {@link #settle}. */
  private static final byte[] CANCELLED = {'-'};

  private final ZooKeeper client;
  private final NodeLayout layout;
  private final long id;
  private boolean announced;

  /** The data version of the session's node, before the last transaction and after it. */
  private int number;

  private int count;

  Transactions(ZooKeeper client, NodeLayout layout, long id) {
    this.client = client;
    this.layout = layout;
    this.id = id;
  }

  /** Returns the bytes that steps add to a request. */
  static int size(List<Op> steps) {
    DataOutputStream counter = new DataOutputStream(OutputStream.nullOutputStream());
    BinaryOutputArchive archive = new BinaryOutputArchive(counter);
    try {
      for (Op step : steps) {
        step.toRequestRecord().serialize(archive, "");
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return counter.size() + STEP_HEAD * steps.size();
  }

  /** Returns the bytes of a request with no steps. */
  int overhead() {
    return REQUEST_HEAD + size(List.of(layout.receipt(id, count))) + STEP_HEAD;
  }

  /** Makes the session's node, which tells other servers that this one lives. */
  void announce() throws KeeperException, InterruptedException {
    Stat node = client.exists(layout.server(id), false);
    if (announced && (node == null || node.getVersion() < count)) {
      // The node was deleted, or restored from a backup, so it cannot tell what has taken effect.
      throw new KeeperException.SessionExpiredException();
    } else if (node == null) {
      client.create(layout.server(id), new byte[0], layout.acl(), CreateMode.EPHEMERAL);
    }
    announced = true;
  }

  /**
   * Sends steps that take effect together. When this returns, what decided it is among the events.
   * If the connection breaks, {@link #settle} must come next.
   *
   * @return false if the services were not as the steps expected
   */
  boolean commit(List<Op> steps) throws KeeperException, InterruptedException {
    number = count;
    List<Op> all = new ArrayList<>(steps.size() + 1);
    all.add(layout.receipt(id, number));
    all.addAll(steps);
    CompletableFuture<Boolean> outcome = new CompletableFuture<>();
    client.multi(
        all,
        (result, path, context, results) -> {
          Code code = Code.get(result);
          boolean atReceipt =
              results != null
                  && results.get(0) instanceof OpResult.ErrorResult first
                  && first.getErr() != 0;
          if (code == Code.OK) {
            outcome.complete(true);
          } else if (code != Code.BADVERSION && code != Code.NONODE && code != Code.NODEEXISTS) {
            outcome.completeExceptionally(KeeperException.create(code));
          } else if (atReceipt) {
            outcome.completeExceptionally(new KeeperException.SessionExpiredException());
          } else {
            outcome.complete(false);
          }
        },
        null);
    boolean committed = EnsembleSession.await(outcome);
    count = committed ? number + 1 : number;
    return committed;
  }

  /**
   * Returns whether the last transaction took effect, and makes sure that it never will if it has
   * not. This may be repeated. When it returns, what decided it is among the events.
   */
  boolean settle() throws KeeperException, InterruptedException {
    CompletableFuture<Boolean> committed = new CompletableFuture<>();
    String node = layout.server(id);
    client.setData(node, CANCELLED, number, (result, path, context, stat) -> {}, null);
    client.getData(
        node,
        false,
        (result, path, context, data, stat) -> {
          Code code = Code.get(result);
          if (code == Code.OK && stat.getVersion() == number + 1) {
            committed.complete(!Arrays.equals(data, CANCELLED));
          } else {
            boolean edited = code == Code.OK || code == Code.NONODE;
            committed.completeExceptionally(
                KeeperException.create(edited ? Code.SESSIONEXPIRED : code));
          }
        },
        null);
    boolean outcome = EnsembleSession.await(committed);
    count = number + 1;
    return outcome;
  }
}
