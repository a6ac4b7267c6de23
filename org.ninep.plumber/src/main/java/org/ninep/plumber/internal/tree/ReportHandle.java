package org.ninep.plumber.internal.tree;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.ninep.plumber.internal.core.Exchange;
import org.ninep.plumber.internal.limits.ChargedBuffer;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.tree.Handle;
import org.ninep.protocol.tree.Read;

/**
 * An open {@code .status} or {@code .log}: a snapshot taken by a read at offset 0. A worker takes
 * it, since there may be many ports. The budget's monitor guards all of its state.
 */
final class ReportHandle implements Handle {
  private final Exchange exchange;
  private final Supplier<String> source;
  private final ChargedBuffer snapshot;
  private @Nullable Read waiting;
  private boolean taking;

  ReportHandle(Exchange exchange, Supplier<String> source) {
    this.source = source;
    this.exchange = exchange;
    this.snapshot = new ChargedBuffer(exchange.budget());
  }

  @Override
  public void read(Read request) throws NinepException {
    synchronized (exchange.budget()) {
      if (request.offset() > 0 && snapshot.bytes().length > 0) {
        request.replyFrom(snapshot.bytes());
        return;
      }
      request.keepOrder();
      waiting = request;
      // Reads that are flushed and sent again share one task, so tasks cannot pile up.
      if (!taking) {
        exchange.workers().execute(this::take);
        taking = true;
      }
    }
  }

  @Override
  public CompletionStage<?> close(boolean clunked) {
    synchronized (exchange.budget()) {
      waiting = null;
      snapshot.clear();
    }
    return completedFuture(null);
  }

  private void take() {
    byte[] text = source.get().getBytes(UTF_8);
    synchronized (exchange.budget()) {
      Read request = waiting;
      waiting = null;
      taking = false;
      if (request != null) {
        try {
          snapshot.keep(text);
          request.replyFrom(text);
        } catch (NinepException e) {
          request.fail(e);
        }
      }
    }
  }
}
