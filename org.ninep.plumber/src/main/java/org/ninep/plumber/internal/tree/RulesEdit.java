package org.ninep.plumber.internal.tree;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.io.UncheckedIOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import org.ninep.plumber.internal.core.Exchange;
import org.ninep.plumber.internal.parser.RulesParser;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.tree.Write;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What one writer has written to {@code rules}. Workers parse it, since it may include files, and
 * it takes effect only at {@link #commit}.
 *
 * <p>Its state is guarded by {@code this}. The parser is lent to the write that is under way, and
 * comes back only if that succeeds: so a write that is refused or flushed spoils the whole edit.
 */
final class RulesEdit {
  /** A write that is flushed is still parsed to its end, and its parser may be large. */
  static final int MAX_PARSES = 2;

  private static final Logger LOG = LoggerFactory.getLogger(RulesEdit.class);

  private final Exchange exchange;
  private final Semaphore parses;
  private boolean truncated;
  private boolean begun;
  private boolean committing;
  private boolean abandoned;
  private @Nullable Thread parsingThread;
  private @Nullable RulesParser parser;

  /** The write that has the parser, or that had it and failed. */
  private @Nullable Parsing borrower;

  RulesEdit(Exchange exchange, Semaphore parses, boolean truncated) {
    this.exchange = exchange;
    this.parses = parses;
    this.truncated = truncated;
  }

  /** Makes the edit start from no rules. Any client may ask, so it must cost the writer nothing. */
  synchronized void truncate() throws NinepException {
    if (begun || committing) {
      throw NinepException.inUse();
    }
    truncated = true;
  }

  synchronized void write(Write request) throws NinepException {
    if (borrower != null) {
      throw new NinepException("an earlier write failed, so these rules will not be used");
    }
    begun = true;
    borrower = new Parsing(request, parser, truncated);
    parser = null;
    if (!parses.tryAcquire()) {
      throw NinepException.overLimit(
          "flushed writes of rules that are still being read", MAX_PARSES);
    }
    borrower.start();
  }

  /** Makes what was written the rules, unless that is nothing, or a write failed. */
  synchronized CompletionStage<?> commit() {
    committing = true;
    if (borrower != null || !(begun || truncated)) {
      return completedFuture(null);
    }
    RulesParser whole = parser != null ? parser : exchange.rules().edit(true);
    try {
      return CompletableFuture.runAsync(() -> install(whole), exchange.workers());
    } catch (RejectedExecutionException e) {
      return failedFuture(e);
    }
  }

  /** Ends the wait of a write that its client has given up, as for an included pipe. */
  synchronized void abandon() {
    abandoned = true;
    if (parsingThread != null) {
      parsingThread.interrupt();
    }
  }

  private synchronized void parsingOn(@Nullable Thread thread) {
    parsingThread = thread;
    if (thread == null) {
      Thread.interrupted();
    } else if (abandoned) {
      thread.interrupt();
    }
  }

  private void install(RulesParser whole) {
    try {
      exchange.rules().commit(whole);
    } catch (NinepException e) {
      // Most clients ignore the answer to a clunk.
      LOG.warn("{}; the old rules stay", Printable.escape(e.getMessage()));
      throw new UncheckedIOException(e);
    }
  }

  private synchronized void giveBack(Parsing write) {
    if (write == borrower) {
      borrower = null;
      parser = write.lent;
    }
  }

  private final class Parsing extends SlowWrite {
    private final byte[] piece;
    private final boolean fromNothing;
    private @Nullable RulesParser lent;

    Parsing(Write request, @Nullable RulesParser lent, boolean fromNothing) {
      super(request, exchange.workers());
      this.piece = request.data();
      this.lent = lent;
      this.fromNothing = fromNothing;
    }

    @Override
    void prepare() throws NinepException {
      if (lent == null) {
        lent = exchange.rules().edit(fromNothing);
      }
      parsingOn(Thread.currentThread());
      try {
        lent.write(piece);
      } finally {
        parsingOn(null);
      }
    }

    @Override
    void commit() {
      giveBack(this);
    }

    @Override
    void release() {
      parses.release();
    }
  }
}
