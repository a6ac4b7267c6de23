package org.ninep.protocol.client;

import java.io.EOFException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntFunction;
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
import org.ninep.protocol.message.Tmessage.Tversion;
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
  private volatile Dialect dialect = Dialect.PLAN9;
  private volatile int msize;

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
  }

  /** Starts reading, and agrees on a version. */
  CompletableFuture<?> start() {
    CompletableFuture<Rmessage> reply = new CompletableFuture<>();
    send(new Tversion(Message.NOTAG, msize, Dialect.UNIX.version()), reply);
    Threads.named("client-reader").newThread(this::read).start();
    return expect(Rversion.class, reply)
        .thenAccept(
            agreed -> {
              dialect =
                  Dialect.answering(agreed.version())
                      .filter(spoken -> agreed.msize() > Message.IOHDRSZ && agreed.msize() <= msize)
                      .orElseThrow(() -> refusal("the server does not speak 9P2000: " + agreed));
              msize = agreed.msize();
            });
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
      return new Pending<>(expect(type, reply), () -> {});
    }
    int tag = freeTag();
    send(request.apply(tag), reply);
    return new Pending<>(expect(type, reply), () -> flush(tag, reply));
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
      writer.execute(() -> write(frame));
    } catch (IllegalArgumentException e) {
      reply.completeExceptionally(new NinepException(String.valueOf(e.getMessage())));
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
          deliver(Decoder.reply(frame, dialect));
        }
        framer.trim();
      }
      fail(new EOFException("the server hung up"));
    } catch (IOException e) {
      fail(e);
    }
  }

  private void deliver(Rmessage message) throws NinepException {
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

  private void fail(IOException cause) {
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
  }

  private static <R extends Rmessage> CompletableFuture<R> expect(
      Class<R> type, CompletableFuture<Rmessage> reply) {
    return reply.thenApply(
        message -> {
          if (message instanceof Rerror error) {
            throw new CompletionException(new NinepException(error.ename(), error.errno()));
          } else if (!type.isInstance(message)) {
            throw refusal(
                "expected " + type.getSimpleName() + ", got " + message.getClass().getSimpleName());
          }
          return type.cast(message);
        });
  }

  private static CompletionException refusal(String text) {
    return new CompletionException(new NinepException(Printable.escape(text), NinepException.EIO));
  }
}
