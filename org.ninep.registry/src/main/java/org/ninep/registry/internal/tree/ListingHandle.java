package org.ninep.registry.internal.tree;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.concurrent.CompletionStage;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.tree.Handle;
import org.ninep.protocol.tree.Read;
import org.ninep.registry.internal.catalog.Snapshot;

/** Reads a snapshot that each read at offset 0 takes afresh. */
class ListingHandle implements Handle {
  private final Listing listing;
  private final Source source;

  /** Takes snapshots. */
  interface Source {
    Snapshot take() throws NinepException;
  }

  ListingHandle(Listing listing, Source source) {
    this.listing = listing;
    this.source = source;
  }

  @Override
  public void read(Read request) throws NinepException {
    if (request.offset() == 0 || listing.isUnset()) {
      listing.show(source.take());
    }
    listing.read(request, request.offset());
  }

  @Override
  public CompletionStage<?> close(boolean clunked) {
    release();
    return completedFuture(null);
  }

  void release() {
    listing.close();
  }
}
