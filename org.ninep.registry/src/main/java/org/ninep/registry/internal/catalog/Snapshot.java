package org.ninep.registry.internal.catalog;

import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.MemoryBudget;

/**
 * The services that passed a filter at one moment. It copies nothing, but keeps alive what has left
 * the catalog since, so it must be closed, and {@link Snapshots} may take it away.
 */
public final class Snapshot extends MemoryBudget.Holder implements AutoCloseable {
  private final Snapshots owner;
  private final long step;
  private final long version;

  // Guarded by the owner's budget.
  @Nullable Entries candidates;
  @Nullable Filter filter;
  @Nullable Snapshot older;
  @Nullable Snapshot newer;
  long ownCost;
  long pinned;

  Snapshot(Snapshots owner, Filter filter, long step, long version) {
    this.owner = owner;
    this.filter = filter;
    this.step = step;
    this.version = version;
  }

  /**
   * Returns the entries that {@link #filter} has yet to be applied to. Keep them only briefly.
   *
   * @throws NinepException if the snapshot was taken away
   */
  public Entries candidates() throws NinepException {
    return owner.use(this);
  }

  /**
   * Returns the filter. Keep it only briefly.
   *
   * @throws NinepException if the snapshot was taken away
   */
  public Filter filter() throws NinepException {
    return owner.filter(this);
  }

  /** Returns the number of the first step that the snapshot does not show. */
  public long step() {
    return step;
  }

  public long version() {
    return version;
  }

  @Override
  public void close() {
    owner.release(this);
  }

  @Override
  protected void shed() {
    close();
  }
}
