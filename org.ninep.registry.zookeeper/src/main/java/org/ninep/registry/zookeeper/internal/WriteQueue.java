package org.ninep.registry.zookeeper.internal;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.Op;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;

/**
 * Sends mutations in as few transactions as they fit, since each costs the ensemble a sync. It
 * belongs to the store thread, but any thread may read its counters.
 */
final class WriteQueue {
  private static final int MUTATIONS = 256;

  /** A race is lost now and then; so many losses mean that someone has edited the nodes. */
  private static final int CONFLICTS = 50;

  private final RequestLimit limit;
  private final Deque<Mutation> unsent = new ArrayDeque<>();

  /** What was sent last, until it is known how that ended. */
  private final List<Mutation> sent = new ArrayList<>();

  private int sentBytes;
  private volatile Totals totals = new Totals(0, 0);

  /** How many transactions have been answered, and how long that took. */
  record Totals(long count, long nanos) {}

  /** Makes the mirror show everything that the session has seen. */
  interface CatchUp {
    void run() throws KeeperException, InterruptedException;
  }

  WriteQueue(RequestLimit limit) {
    this.limit = limit;
  }

  Totals totals() {
    return totals;
  }

  /** Returns whether the size of the transaction in doubt may be what broke the connection. */
  boolean mayHaveBeenTooLarge() {
    return !sent.isEmpty() && RequestLimit.couldBeOver(sentBytes);
  }

  /** Takes some mutations from a source, and does them. */
  void run(EnsembleSession session, Supplier<@Nullable Mutation> source, CatchUp catchUp)
      throws KeeperException, InterruptedException {
    while (unsent.size() < MUTATIONS) {
      Mutation next = source.get();
      if (next == null) {
        break;
      }
      unsent.add(next);
    }
    drain(session, catchUp);
  }

  /** Finds out how the transaction in doubt ended, if there is one, and does what is left. */
  void resume(EnsembleSession session, CatchUp catchUp)
      throws KeeperException, InterruptedException {
    if (!sent.isEmpty()) {
      boolean committed = session.transactions().settle();
      catchUp.run();
      if (committed) {
        takeSent().forEach(Mutation::succeeded);
      } else {
        limit.lost(sentBytes, sent.size());
        putBack();
      }
    }
    drain(session, catchUp);
  }

  /** Refuses what is certain not to have taken effect. */
  void failUnsent(NinepException cause) {
    while (!unsent.isEmpty()) {
      unsent.remove().failed(cause);
    }
  }

  /** Gives up the transaction in doubt. */
  void failSent(NinepException cause) {
    takeSent().forEach(mutation -> mutation.failed(cause));
  }

  private void drain(EnsembleSession session, CatchUp catchUp)
      throws KeeperException, InterruptedException {
    int conflicts = 0;
    while (!unsent.isEmpty()) {
      List<Op> steps = plan(session);
      if (!steps.isEmpty() && !send(session, steps, catchUp)) {
        if (++conflicts <= CONFLICTS) {
          putBack();
        } else {
          failSent(failure("zookeeper's nodes keep changing, or are damaged"));
          conflicts = 0;
        }
      }
    }
  }

  /** Moves mutations to {@code sent} while they fit one transaction, and returns their steps. */
  private List<Op> plan(EnsembleSession session) {
    List<Op> steps = new ArrayList<>();
    sentBytes = session.transactions().overhead();
    while (!unsent.isEmpty()) {
      List<Op> plan = unsent.element().plan(session);
      int bytes = sentBytes + Transactions.size(plan);
      if (!sent.isEmpty() && bytes > limit.shared()) {
        break;
      }
      Mutation mutation = unsent.remove();
      try {
        if (!plan.isEmpty()) {
          limit.check(bytes);
          sent.add(mutation);
          steps.addAll(plan);
          sentBytes = bytes;
        }
      } catch (NinepException tooLarge) {
        mutation.failed(tooLarge);
      }
    }
    return steps;
  }

  /** Returns false if the nodes were not as the steps expected. Otherwise they have ended. */
  private boolean send(EnsembleSession session, List<Op> steps, CatchUp catchUp)
      throws KeeperException, InterruptedException {
    long start = System.nanoTime();
    boolean committed;
    try {
      committed = session.transactions().commit(steps);
    } catch (KeeperException.NoAuthException
        | KeeperException.InvalidACLException
        | KeeperException.QuotaExceededException e) {
      failSent(failure("zookeeper refused the write: " + e.code()));
      return true;
    }
    totals = new Totals(totals.count + 1, totals.nanos + System.nanoTime() - start);
    limit.answered();
    sentBytes = 0; // If the connection breaks from here on, the size is not to blame.
    catchUp.run();
    if (committed) {
      takeSent().forEach(Mutation::succeeded);
    }
    return committed;
  }

  private void putBack() {
    while (!sent.isEmpty()) {
      unsent.addFirst(sent.remove(sent.size() - 1));
    }
  }

  private List<Mutation> takeSent() {
    List<Mutation> taken = List.copyOf(sent);
    sent.clear();
    return taken;
  }

  private static NinepException failure(String text) {
    return new NinepException(text, NinepException.EIO);
  }
}
