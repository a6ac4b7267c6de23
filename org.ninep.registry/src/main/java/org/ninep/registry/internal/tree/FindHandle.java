package org.ninep.registry.internal.tree;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.concurrent.CompletionStage;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.tree.Handle;
import org.ninep.protocol.tree.Read;
import org.ninep.protocol.tree.Write;
import org.ninep.registry.internal.catalog.Filter;
import org.ninep.registry.internal.catalog.Pairs;
import org.ninep.registry.internal.core.Descriptions;
import org.ninep.registry.internal.core.Services;

/** An open {@code find}: a write selects, and reads give the selection. */
final class FindHandle implements Handle {
  private final Services services;
  private final SnapshotReader reader;
  private boolean selected;

  /**
   * The offset at which the selection starts, which is that of the first read, since a shell cannot
   * seek back after its write. Negative until then.
   */
  private long start;

  FindHandle(Services services, SnapshotReader reader) {
    this.services = services;
    this.reader = reader;
  }

  /** An empty write is the query with no pairs. */
  @Override
  public boolean takesEmptyWrites() {
    return true;
  }

  @Override
  public void write(Write request) throws NinepException {
    List<String> pairs = Pairs.checkEven(Descriptions.words(request.data(), services.limits()));
    reader.show(services.catalog().snapshot(new Filter(pairs)));
    selected = true;
    start = -1;
    request.done();
  }

  @Override
  public void read(Read request) throws NinepException {
    long offset = request.offset();
    if (!selected && (offset == 0 || reader.isUnset())) {
      reader.show(services.catalog().snapshot(Filter.ALL));
    }
    if (start < 0) {
      start = offset;
    } else if (offset < start) {
      start = 0;
    }
    reader.read(request, offset - start);
  }

  @Override
  public CompletionStage<?> close(boolean clunked) {
    reader.close();
    return completedFuture(null);
  }
}
