package org.ninep.registry.zookeeper.internal;

import java.util.List;
import org.apache.zookeeper.Op;
import org.ninep.protocol.NinepException;

/** Something to write to the ensemble. The store thread calls it. */
interface Job {
  /**
   * Returns the steps that would do it, given what the mirror holds now. None means that there is
   * nothing left to do, and the job has ended.
   */
  List<Op> plan(Session session);

  /** Returns at least the number of bytes of data in its steps. */
  int size();

  /** Says that the steps took effect, and that the mirror shows them. */
  void succeeded();

  void failed(NinepException cause);
}
