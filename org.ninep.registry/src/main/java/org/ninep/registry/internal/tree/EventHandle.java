package org.ninep.registry.internal.tree;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.nio.ByteBuffer;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.tree.Handle;
import org.ninep.protocol.tree.Read;
import org.ninep.registry.internal.catalog.Catalog;

/** An open {@code event}: a read waits for a version that it has not told. Guarded by itself. */
final class EventHandle implements Handle, Runnable {
  private static final int DIGITS = 8;

  private final Catalog catalog;
  private long told;
  private @Nullable Read waiting;

  EventHandle(Catalog catalog) {
    this.catalog = catalog;
    told = catalog.version();
  }

  @Override
  public synchronized void read(Read request) {
    waiting = request;
    run();
  }

  @Override
  public synchronized void run() {
    while (waiting != null) {
      long step = catalog.nextStep();
      long version = catalog.version();
      if (version != told) {
        String digits = Long.toString(version);
        byte[] line =
            ("0".repeat(Math.max(0, DIGITS - digits.length())) + digits + "\n").getBytes(UTF_8);
        if (waiting.reply(ByteBuffer.wrap(line, 0, Math.min(line.length, waiting.count())))) {
          told = version;
        }
        waiting = null;
      } else if (catalog.await(step, this)) {
        return;
      }
    }
  }

  @Override
  public synchronized CompletionStage<?> close(boolean clunked) {
    waiting = null;
    catalog.cancel(this);
    return completedFuture(null);
  }
}
