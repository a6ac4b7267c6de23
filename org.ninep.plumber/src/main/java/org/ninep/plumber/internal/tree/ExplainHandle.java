package org.ninep.plumber.internal.tree;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.CompletionStage;
import org.ninep.plumber.internal.core.Exchange;
import org.ninep.plumber.internal.core.Explanation;
import org.ninep.plumber.internal.limits.Allowance;
import org.ninep.plumber.internal.limits.ChargedBuffer;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.tree.Handle;
import org.ninep.protocol.tree.Read;
import org.ninep.protocol.tree.Write;

/**
 * An open {@code .explain} or {@code .outcome}. Reads give the explanation of the last message
 * written, from its start to its end, whatever their offsets. The budget's monitor guards the
 * answer.
 */
final class ExplainHandle implements Handle {
  private final Exchange exchange;
  private final Explanation.Detail detail;
  private final MessageAssembler assembler;
  private final ChargedBuffer answer;
  private int offset;

  ExplainHandle(Exchange exchange, Explanation.Detail detail) {
    this.detail = detail;
    this.exchange = exchange;
    this.assembler = new MessageAssembler(exchange);
    this.answer = new ChargedBuffer(exchange.budget());
  }

  @Override
  public void write(Write request) throws NinepException {
    dropAnswer();
    byte[] packed = assembler.add(request.data());
    if (packed == null) {
      request.done();
      return;
    }
    Allowance allowance = new Allowance(exchange.budget());
    try {
      allowance.keep(packed);
    } catch (NinepException e) {
      assembler.forget();
      throw e;
    }
    new Explaining(request, packed, allowance).start();
  }

  @Override
  public void read(Read request) throws NinepException {
    synchronized (exchange.budget()) {
      byte[] text = answer.bytes();
      int start = Math.min(offset, text.length);
      int end = start + Math.min(request.count(), text.length - start);
      if (request.reply(ByteBuffer.wrap(Arrays.copyOfRange(text, start, end)))) {
        offset = end;
      }
      if (offset == text.length) {
        dropAnswer();
      }
    }
  }

  @Override
  public CompletionStage<?> close(boolean clunked) {
    assembler.forget();
    dropAnswer();
    return completedFuture(null);
  }

  private void dropAnswer() {
    synchronized (exchange.budget()) {
      answer.clear();
      offset = 0;
    }
  }

  private final class Explaining extends SlowWrite {
    private final byte[] packed;
    private final Allowance allowance;
    private byte[] text = {};

    Explaining(Write request, byte[] packed, Allowance allowance) {
      super(request, exchange.workers());
      this.packed = packed;
      this.allowance = allowance;
    }

    @Override
    void prepare() throws NinepException {
      text = Explanation.of(exchange, packed, allowance, detail).getBytes(UTF_8);
    }

    @Override
    void commit() throws NinepException {
      synchronized (exchange.budget()) {
        answer.keep(text);
      }
    }

    @Override
    void answering() {
      assembler.forget();
    }

    @Override
    void release() {
      allowance.close();
    }
  }
}
