package org.ninep.plumber.internal.tree;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.concurrent.CompletionStage;
import org.ninep.plumber.internal.core.Dispatch;
import org.ninep.plumber.internal.core.Exchange;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.tree.Handle;
import org.ninep.protocol.tree.Write;

/**
 * An open {@code send}. A message is routed on the calling thread as far as that is quick and
 * cannot block, and a worker does the rest. The fid's next write waits for this one's answer.
 */
final class SendHandle implements Handle {
  private final Exchange exchange;
  private final MessageAssembler assembler;

  SendHandle(Exchange exchange) {
    this.exchange = exchange;
    this.assembler = new MessageAssembler(exchange);
  }

  @Override
  public void write(Write request) throws NinepException {
    byte[] packed = assembler.add(request.data());
    if (packed == null) {
      request.done();
      return;
    }
    Dispatch dispatch = new Dispatch(exchange, packed);
    boolean slow = false;
    try {
      if (!dispatch.attempt()) {
        dispatch.keep();
        slow = true;
      }
    } finally {
      if (!slow) {
        dispatch.close();
        assembler.forget();
      }
    }
    if (slow) {
      new Sending(request, dispatch).start();
    } else {
      request.done();
    }
  }

  @Override
  public int nextWriteLength(byte[] stream) {
    return assembler.rest(stream);
  }

  @Override
  public CompletionStage<?> close(boolean clunked) {
    assembler.forget();
    return completedFuture(null);
  }

  private final class Sending extends SlowWrite {
    private final Dispatch dispatch;

    Sending(Write request, Dispatch dispatch) {
      super(request, exchange.workers());
      this.dispatch = dispatch;
    }

    @Override
    void prepare() throws NinepException {
      dispatch.route();
    }

    @Override
    void commit() throws NinepException {
      assembler.forget();
      dispatch.dispose();
    }

    @Override
    void answering() {
      assembler.forget();
    }

    @Override
    void release() {
      dispatch.close();
    }
  }
}
