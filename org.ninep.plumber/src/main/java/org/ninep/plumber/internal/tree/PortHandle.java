package org.ninep.plumber.internal.tree;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.nio.ByteBuffer;
import java.util.concurrent.CompletionStage;
import org.ninep.plumber.internal.ports.Demand;
import org.ninep.plumber.internal.ports.Reader;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.tree.Handle;
import org.ninep.protocol.tree.Read;

/** An open port. Offsets are ignored, and a read never spans two messages. */
record PortHandle(Reader reader) implements Handle {
  @Override
  public void read(Read request) {
    reader.read(new Waiting(request));
  }

  @Override
  public CompletionStage<?> close(boolean clunked) {
    reader.close();
    return completedFuture(null);
  }

  private record Waiting(Read request) implements Demand {
    @Override
    public int count() {
      return request.count();
    }

    @Override
    public boolean accept(byte[] bytes) {
      return request.reply(ByteBuffer.wrap(bytes));
    }

    @Override
    public boolean lose(long messages) {
      String count = messages == 1 ? "1 plumb message" : messages + " plumb messages";
      String text = "lost " + count + ": this reader's backlog was over the limit";
      return request.fail(new NinepException(text, NinepException.ENOSPC));
    }
  }
}
