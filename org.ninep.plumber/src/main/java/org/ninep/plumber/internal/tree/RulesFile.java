package org.ninep.plumber.internal.tree;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.io.IOException;
import java.lang.ref.SoftReference;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import org.ninep.plumber.internal.core.Exchange;
import org.ninep.plumber.internal.message.Text;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.Stat;
import org.ninep.protocol.tree.Handle;
import org.ninep.protocol.tree.Node;
import org.ninep.protocol.tree.Read;
import org.ninep.protocol.tree.User;
import org.ninep.protocol.tree.Write;

/** The file {@code rules}, which has one writer at a time. Guarded by {@code this}. */
final class RulesFile implements Node {
  private final Stat stat;
  private final Exchange exchange;
  private final Semaphore parses = new Semaphore(RulesEdit.MAX_PARSES);
  private @Nullable RulesEdit writer;

  RulesFile(Stat stat, Exchange exchange) {
    this.stat = stat;
    this.exchange = exchange;
  }

  @Override
  public Stat stat() {
    return stat.withVersion(exchange.rules().version());
  }

  @Override
  public Handle open(User user, OpenMode mode) throws NinepException {
    return new Open(mode.writes() || mode.truncates() ? claim(mode.truncates()) : null);
  }

  /** Some versions of Linux truncate a file only by a wstat, after they have opened it. */
  @Override
  public void wstat(User user, Stat change) throws IOException {
    Node.super.wstat(user, change);
    if (change.length() == 0) {
      truncate();
    }
  }

  private synchronized void truncate() throws NinepException {
    if (writer != null) {
      writer.truncate();
    } else {
      exchange.rules().commit(exchange.rules().edit(true));
    }
  }

  private synchronized RulesEdit claim(boolean truncate) throws NinepException {
    if (writer != null) {
      throw NinepException.inUse();
    }
    writer = new RulesEdit(exchange, parses, truncate);
    return writer;
  }

  private synchronized void release() {
    writer = null;
  }

  private final class Open implements Handle {
    private final @Nullable RulesEdit edit;

    /** Rules that have since been replaced stay readable only while there is memory to spare. */
    private @Nullable SoftReference<Text> snapshot;

    Open(@Nullable RulesEdit edit) {
      this.edit = edit;
    }

    @Override
    public void read(Read request) throws NinepException {
      Text text = snapshot == null || request.offset() == 0 ? takeSnapshot() : snapshot.get();
      if (text == null) {
        throw new NinepException("the rules have changed; read them again from the start");
      }
      // The part is copied, or a small reply that is never taken would keep a large text alive.
      int start = (int) Math.min(request.offset(), text.length());
      int end = start + Math.min(request.count(), text.length() - start);
      request.reply(ByteBuffer.wrap(text.slice(start, end).toBytes()));
    }

    @Override
    public void write(Write request) throws NinepException {
      requireNonNull(edit).write(request);
    }

    @Override
    public CompletionStage<?> close(boolean clunked) {
      if (edit == null) {
        return completedFuture(null);
      }
      edit.abandon();
      CompletionStage<?> end = clunked ? edit.commit() : completedFuture(null);
      return end.whenComplete((result, error) -> release());
    }

    private Text takeSnapshot() {
      Text text = exchange.rules().own().text();
      snapshot = new SoftReference<>(text);
      return text;
    }
  }
}
