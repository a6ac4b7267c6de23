package org.ninep.registry.internal.tree;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.concurrent.CompletionStage;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.tree.Handle;
import org.ninep.protocol.tree.Read;
import org.ninep.registry.internal.catalog.Snapshot;

/** Reads a snapshot that each read at offset 0 takes afresh. */
class SnapshotFileHandle implements Handle {
  private final SnapshotReader reader;
  private final Source source;

  /** Takes snapshots. */
  interface Source {
    Snapshot take() throws NinepException;
  }

  SnapshotFileHandle(SnapshotReader reader, Source source) {
    this.reader = reader;
    this.source = source;
  }

  @Override
  public void read(Read request) throws NinepException {
    if (request.offset() == 0 || reader.isUnset()) {
      reader.show(source.take());
    }
    reader.read(request, request.offset());
  }

  @Override
  public CompletionStage<?> close(boolean clunked) {
    release();
    return completedFuture(null);
  }

  void release() {
    reader.close();
  }
}
