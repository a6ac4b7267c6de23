package org.ninep.registry.zookeeper.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.zookeeper.CreateMode;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.KeeperException.Code;
import org.apache.zookeeper.Op;
import org.apache.zookeeper.OpResult;
import org.apache.zookeeper.ZooKeeper;

/**
 * The writes of one session. Each raises the data version of the session's own node, and only from
 * the number that it was made for. So one whose reply was lost can be sent again, and none can take
 * effect after the session's end. It belongs to the store thread.
 */
final class Transactions {
  private final ZooKeeper client;
  private final Layout layout;
  private final long id;
  private boolean announced;
  private int count;

  /** Steps that take effect together, and at most once however often they are sent. */
  record Transaction(int number, List<Op> steps) {}

  Transactions(ZooKeeper client, Layout layout, long id) {
    this.client = client;
    this.layout = layout;
    this.id = id;
  }

  /** Makes the session's node, which tells other servers that this one lives. */
  void announce() throws KeeperException, InterruptedException {
    if (client.exists(layout.server(id), false) == null) {
      if (announced) {
        // Somebody deleted the node, and with it the count that tells whether a write took effect.
        throw new KeeperException.SessionExpiredException();
      }
      client.create(layout.server(id), new byte[0], layout.acl(), CreateMode.EPHEMERAL);
    }
    announced = true;
  }

  /** Makes the next transaction. The one before must have been seen to succeed or fail. */
  Transaction next(List<Op> steps) {
    List<Op> all = new ArrayList<>(steps.size() + 1);
    all.add(layout.receipt(id, count));
    all.addAll(steps);
    return new Transaction(count, all);
  }

  /**
   * Sends a transaction, perhaps again. When this returns, what decided it is among the events.
   *
   * @return true if it took effect, now or before; false if the services were not as it expected
   */
  boolean commit(Transaction transaction) throws KeeperException, InterruptedException {
    CompletableFuture<Boolean> outcome = new CompletableFuture<>();
    client.multi(
        transaction.steps,
        (result, path, context, results) -> {
          Code code = Code.get(result);
          boolean atReceipt =
              results != null
                  && results.get(0) instanceof OpResult.ErrorResult first
                  && first.getErr() != 0;
          if (code == Code.OK || (atReceipt && code == Code.BADVERSION)) {
            outcome.complete(true);
          } else if (atReceipt && code == Code.NONODE) {
            outcome.completeExceptionally(new KeeperException.SessionExpiredException());
          } else if (code == Code.BADVERSION || code == Code.NONODE || code == Code.NODEEXISTS) {
            outcome.complete(false);
          } else {
            outcome.completeExceptionally(KeeperException.create(code));
          }
        },
        null);
    boolean committed = Session.await(outcome);
    count = committed ? transaction.number + 1 : count;
    return committed;
  }
}
