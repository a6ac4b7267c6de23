package org.ninep.protocol.client;

import java.io.EOFException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.message.Decoder;
import org.ninep.protocol.message.Dialect;
import org.ninep.protocol.message.Encoder;
import org.ninep.protocol.message.Framer;
import org.ninep.protocol.message.Message;
import org.ninep.protocol.message.Rmessage;
import org.ninep.protocol.message.Rmessage.Rerror;
import org.ninep.protocol.message.Rmessage.Rversion;
import org.ninep.protocol.message.Tmessage;
import org.ninep.protocol.message.Tmessage.Tflush;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.support.Threads;

/**
 * Gives each request a tag, and each reply to whoever waits for it. Threads of its own read and
 * write the channels, since interrupting a caller's thread in a channel would close it for
 * everyone.
 */
final class Multiplexer {
  private final ReadableByteChannel in;
  private final WritableByteChannel out;
  private final ExecutorService writer =
      Executors.newSingleThreadExecutor(Threads.named("client-writer"));
  private final Negotiation negotiation;
  private final CompletableFuture<IOException> ended = new CompletableFuture<>();
  private volatile Dialect dialect = Dialect.PLAN9;
  private volatile int msize;
  private volatile Duration timeout = Duration.ZERO;
  private volatile @Nullable Consumer<String> trace;

  // Guarded by this.
  private final Map<Integer, CompletableFuture<Rmessage>> waiting = new HashMap<>();

  /** A tag that is being flushed may not be used again until the Rflush, even if it is answered. */
  private final Set<Integer> flushing = new HashSet<>();

  private int lastTag;
  private @Nullable IOException failure;

  Multiplexer(ReadableByteChannel in, WritableByteChannel out, int msize) {
    this.in = in;
    this.out = out;
    this.msize = msize;
    this.negotiation = new Negotiation(msize, this::queue);
  }

  /** Starts reading, and agrees on a version. */
  void start(Dialect preferred) throws IOException {
    Threads.named("client-reader").newThread(this::read).start();
    Rversion agreed = negotiation.agree(preferred);
    dialect = agreed.version().equals(Dialect.UNIX.version()) ? Dialect.UNIX : Dialect.PLAN9;
    msize = agreed.msize();
  }

  void setTimeout(Duration limit) {
    timeout = limit;
  }

  void trace(Consumer<String> lines) {
    negotiation.history().forEach(message -> lines.accept(Trace.line(message)));
    trace = lines;
  }

  CompletionStage<IOException> ended() {
    return ended.minimalCompletionStage();
  }

  Dialect dialect() {
    return dialect;
  }

  int msize() {
    return msize;
  }

  synchronized <R extends Rmessage> Pending<R> call(Class<R> type, IntFunction<Tmessage> request) {
    CompletableFuture<Rmessage> reply = new CompletableFuture<>();
    // Each call may need a second tag for its flush.
    if (waiting.size() + flushing.size() >= Message.NOTAG / 2) {
      reply.completeExceptionally(
          NinepException.overLimit("requests under way", Message.NOTAG / 2));
      return new Pending<>(expect(type, reply), () -> {}, timeout);
    }
    int tag = freeTag();
    send(request.apply(tag), reply);
    return new Pending<>(expect(type, reply), () -> flush(tag, reply), timeout);
  }

  synchronized boolean isOpen() {
    return failure == null;
  }

  void close() {
    fail(new IOException("the connection is closed"));
  }

  private synchronized void flush(int tag, CompletableFuture<Rmessage> reply) {
    if (waiting.get(tag) == reply && flushing.add(tag)) {
      CompletableFuture<Rmessage> flushed = new CompletableFuture<>();
      var unused =
          flushed.thenRun(
              () -> {
                synchronized (this) {
                  flushing.remove(tag);
                  waiting.remove(tag);
                }
                reply.completeExceptionally(new InterruptedIOException("interrupted"));
              });
      send(new Tflush(freeTag(), tag), flushed);
    }
  }

  private int freeTag() {
    do {
      lastTag = (lastTag + 1) % Message.NOTAG;
    } while (waiting.containsKey(lastTag) || flushing.contains(lastTag));
    return lastTag;
  }

  private synchronized void send(Tmessage request, CompletableFuture<Rmessage> reply) {
    if (failure != null) {
      reply.completeExceptionally(failure);
      return;
    }
    try {
      ByteBuffer frame = Encoder.frame(request, dialect);
      if (frame.remaining() > msize) {
        throw new IllegalArgumentException(
            "a request of " + frame.remaining() + " bytes, with an msize of " + msize);
      }
      waiting.put(request.tag(), reply);
      traced(request);
      queue(frame);
    } catch (IllegalArgumentException e) {
      reply.completeExceptionally(new NinepException(String.valueOf(e.getMessage())));
    }
  }

  private synchronized void queue(ByteBuffer frame) {
    if (failure == null) {
      writer.execute(() -> write(frame));
    }
  }

  private void traced(Message message) {
    Consumer<String> lines = trace;
    if (lines != null) {
      lines.accept(Trace.line(message));
    }
  }

  private void write(ByteBuffer frame) {
    try {
      while (frame.hasRemaining()) {
        out.write(frame);
      }
    } catch (IOException e) {
      fail(e);
    }
  }

  private void read() {
    Framer framer = new Framer();
    ByteBuffer bytes = ByteBuffer.allocate(64 << 10);
    try {
      while (in.read(bytes.clear()) >= 0) {
        framer.add(bytes.flip());
        for (ByteBuffer frame = framer.next(msize); frame != null; frame = framer.next(msize)) {
          if (!negotiation.takes(frame)) {
            deliver(Decoder.reply(frame, dialect));
          }
        }
        framer.trim();
      }
      fail(new EOFException("the server hung up"));
    } catch (NinepException e) {
      fail(new IOException("the server does not speak 9P: " + e.getMessage()));
    } catch (IOException e) {
      fail(e);
    } catch (RuntimeException e) {
      fail(NinepException.from(e));
    }
  }

  private void deliver(Rmessage message) throws NinepException {
    traced(message);
    CompletableFuture<Rmessage> reply;
    synchronized (this) {
      reply = waiting.remove(message.tag());
    }
    if (reply == null) {
      throw new NinepException(
          "the server answered tag " + message.tag() + ", which is not in use");
    }
    reply.complete(message);
  }

  void fail(IOException cause) {
    List<CompletableFuture<Rmessage>> unanswered;
    synchronized (this) {
      if (failure != null) {
        return;
      }
      failure = cause;
      unanswered = List.copyOf(waiting.values());
      waiting.clear();
    }
    writer.shutdownNow();
    try (in;
        out) {
      unanswered.forEach(reply -> reply.completeExceptionally(cause));
    } catch (IOException e) {
      cause.addSuppressed(e);
    }
    negotiation.fail(cause);
    ended.complete(cause);
  }

  private <R extends Rmessage> CompletableFuture<R> expect(
      Class<R> type, CompletableFuture<Rmessage> reply) {
    return reply.thenApply(
        message -> {
          if (message instanceof Rerror error) {
            throw new CompletionException(new NinepException(error.ename(), errno(error)));
          } else if (!type.isInstance(message)) {
            throw refusal(
                "expected " + type.getSimpleName() + ", got " + message.getClass().getSimpleName());
          }
          return type.cast(message);
        });
  }

  /** Plain 9P2000 has no numbers, but its servers agree well enough on the common texts. */
  private int errno(Rerror error) {
    if (dialect != Dialect.PLAN9) {
      return error.errno();
    }
    String text = error.ename().toLowerCase(Locale.ROOT);
    if (Stream.of("does not exist", "not found", "no such file").anyMatch(text::contains)) {
      return NinepException.ENOENT;
    } else if (text.contains("permission denied")) {
      return NinepException.EACCES;
    }
    return text.contains("exists") ? NinepException.exists().errno() : error.errno();
  }

  private static CompletionException refusal(String text) {
    return new CompletionException(new NinepException(Printable.escape(text), NinepException.EIO));
  }
}
