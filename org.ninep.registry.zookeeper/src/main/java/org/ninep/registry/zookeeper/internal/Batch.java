package org.ninep.registry.zookeeper.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.Op;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;

/**
 * Jobs that share one transaction, and so one sync on the ensemble. It belongs to the store thread.
 */
final class Batch {
  /** Two of these fit ZooKeeper's usual largest request: a full batch, and one more service. */
  static final int BYTES = 480_000;

  private static final int STEP_BYTES = 256;
  private static final int JOBS = 256;

  /** A race is lost now and then; so many losses mean that someone has edited the nodes. */
  private static final int CONFLICTS = 50;

  private final List<Job> jobs = new ArrayList<>();

  /** What was sent last, until it is known how that ended. */
  private Transactions.@Nullable Transaction inDoubt;

  /** Makes the mirror show everything that the session has seen. */
  interface CatchUp {
    void run() throws KeeperException, InterruptedException;
  }

  /** Takes as many jobs as fit from a source, and does them. */
  void run(Session session, Supplier<@Nullable Job> source, CatchUp catchUp)
      throws KeeperException, InterruptedException {
    List<Op> steps = new ArrayList<>();
    int bytes = 0;
    while (bytes < BYTES && jobs.size() < JOBS) {
      Job job = source.get();
      if (job == null) {
        break;
      }
      List<Op> plan = plan(job, session, steps);
      bytes += job.size() + plan.stream().mapToInt(op -> STEP_BYTES + op.getPath().length()).sum();
    }
    inDoubt = jobs.isEmpty() ? null : session.transactions().next(steps);
    finish(session, catchUp);
  }

  /** Sends the transaction that is in doubt, if any, until each of its jobs has ended. */
  void finish(Session session, CatchUp catchUp) throws KeeperException, InterruptedException {
    for (int conflicts = 0; inDoubt != null; conflicts++) {
      boolean committed;
      try {
        committed = session.transactions().commit(inDoubt);
      } catch (KeeperException.NoAuthException
          | KeeperException.InvalidACLException
          | KeeperException.QuotaExceededException e) {
        fail(new NinepException("zookeeper refused the write: " + e.code(), NinepException.EIO));
        return;
      }
      catchUp.run();
      if (committed) {
        take().forEach(Job::succeeded);
      } else if (conflicts == CONFLICTS) {
        fail(
            new NinepException(
                "zookeeper's nodes keep changing, or are damaged", NinepException.EIO));
      } else {
        List<Op> steps = new ArrayList<>();
        take().forEach(job -> plan(job, session, steps));
        inDoubt = jobs.isEmpty() ? null : session.transactions().next(steps);
      }
    }
  }

  void fail(NinepException cause) {
    take().forEach(job -> job.failed(cause));
  }

  private List<Op> plan(Job job, Session session, List<Op> steps) {
    List<Op> plan = job.plan(session);
    if (!plan.isEmpty()) {
      jobs.add(job);
      steps.addAll(plan);
    }
    return plan;
  }

  private List<Job> take() {
    List<Job> taken = List.copyOf(jobs);
    jobs.clear();
    inDoubt = null;
    return taken;
  }
}
