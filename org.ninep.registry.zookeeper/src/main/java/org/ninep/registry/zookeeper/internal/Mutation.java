package org.ninep.registry.zookeeper.internal;

import java.util.List;
import org.apache.zookeeper.Op;
import org.ninep.protocol.NinepException;

/** Something to write to the ensemble. The store thread calls it. */
interface Mutation {
  /**
   * Returns the steps that would do it, given what the mirror holds now. None means that there is
   * nothing left to do, and it has ended.
   */
  List<Op> plan(EnsembleSession session);

  /** Says that the steps took effect, and that the mirror shows them. */
  void succeeded();

  void failed(NinepException cause);
}
