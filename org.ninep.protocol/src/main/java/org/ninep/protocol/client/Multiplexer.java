package org.ninep.protocol.client;

import java.io.EOFException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.message.Decoder;
import org.ninep.protocol.message.Dialect;
import org.ninep.protocol.message.Encoder;
import org.ninep.protocol.message.Fcall;
import org.ninep.protocol.message.Framer;
import org.ninep.protocol.message.Rmessage;
import org.ninep.protocol.message.Rmessage.Rerror;
import org.ninep.protocol.message.Rmessage.Rflush;
import org.ninep.protocol.message.Rmessage.Rversion;
import org.ninep.protocol.message.Tmessage;
import org.ninep.protocol.message.Tmessage.Tclunk;
import org.ninep.protocol.message.Tmessage.Tflush;
import org.ninep.protocol.support.Threads;

/**
 * Gives each request a tag, and each reply to whoever waits for it. Threads of its own read and
 * write the channels, since interrupting a caller's thread in a channel would close it for
 * everyone.
 *
 * <p>A command lives for a few round trips, and linking its first lambda would take longer than all
 * of them. So the path from dialling a Unix socket to a reply has none, and no streams or futures.
 */
final class Multiplexer {
  /** Each call may need a second tag for its flush. */
  private static final int MOST_CALLS = Fcall.NOTAG / 2;

  private final ReadableByteChannel in;
  private final WritableByteChannel out;
  private final Negotiation negotiation;
  private volatile Dialect dialect = Dialect.PLAN9;
  private volatile int msize;
  private volatile Duration timeout = Duration.ZERO;
  private volatile @Nullable Consumer<String> trace;

  // Guarded by this.
  private final Queue<ByteBuffer> unwritten = new ArrayDeque<>();
  private final Map<Integer, Pending<?>> waiting = new HashMap<>();
  private final List<Consumer<IOException>> endListeners = new ArrayList<>();

  /** The tags in use. One that is flushed stays so until the Rflush, even if it is answered. */
  private final Set<Integer> tags = new HashSet<>();

  /** The request that each Tflush is for, by the tag of the Tflush. */
  private final Map<Integer, Pending<?>> flushes = new HashMap<>();

  private final Set<Pending<?>> flushed = new HashSet<>();
  private int lastTag;
  private @Nullable IOException failure;

  Multiplexer(ReadableByteChannel in, WritableByteChannel out, int msize, Duration patience) {
    this.in = in;
    this.out = out;
    this.msize = msize;
    this.negotiation = new Negotiation(this, msize, patience);
  }

  /** Starts reading and writing, and agrees on a version. */
  void start(Dialect preferred) throws IOException {
    Threads.start("client-reader", new Reader());
    Threads.start("client-writer", new Writer());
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

  /** Tells why the connection ended, when it has. */
  void onEnd(Consumer<IOException> listener) {
    IOException cause;
    synchronized (this) {
      cause = failure;
      if (cause == null) {
        endListeners.add(listener);
        return;
      }
    }
    listener.accept(cause);
  }

  Dialect dialect() {
    return dialect;
  }

  int msize() {
    return msize;
  }

  /** Returns the tag for a request that is about to be sent, or NOTAG if too many are under way. */
  synchronized int newTag() {
    return tags.size() - flushes.size() < MOST_CALLS ? freeTag() : Fcall.NOTAG;
  }

  /** Sends a request, and waits for its reply within the time limit. */
  <R> R call(Class<R> type, Tmessage request) throws IOException {
    return send(type, request).await(timeout);
  }

  /** A clunk is never flushed, since that would leave the fid in doubt. */
  synchronized <R> Pending<R> send(Class<R> type, Tmessage request) {
    Pending<R> reply = new Pending<>(this, type, request.tag(), !(request instanceof Tclunk));
    try {
      if (failure != null) {
        throw failure;
      } else if (request.tag() == Fcall.NOTAG) {
        throw NinepException.overLimit("requests under way", MOST_CALLS);
      }
      ByteBuffer frame = encode(request);
      waiting.put(request.tag(), reply);
      traced(request);
      queue(frame);
    } catch (IOException e) {
      tags.remove(request.tag());
      reply.fail(e);
    }
    return reply;
  }

  synchronized void flush(Pending<?> request) {
    if (request.equals(waiting.get(request.tag())) && flushed.add(request)) {
      int tag = freeTag();
      flushes.put(tag, request);
      send(Rflush.class, new Tflush(tag, request.tag()));
    }
  }

  synchronized void queue(ByteBuffer frame) {
    unwritten.add(frame);
    notifyAll();
  }

  synchronized boolean isOpen() {
    return failure == null;
  }

  void close() {
    fail(new IOException("the connection is closed"));
  }

  void fail(IOException cause) {
    List<Pending<?>> unanswered;
    List<Consumer<IOException>> told;
    synchronized (this) {
      if (failure != null) {
        return;
      }
      failure = cause;
      unanswered = List.copyOf(waiting.values());
      told = List.copyOf(endListeners);
      waiting.clear();
      endListeners.clear();
      unwritten.clear();
      notifyAll();
    }
    try (in;
        out) {
      for (Pending<?> reply : unanswered) {
        reply.fail(cause);
      }
    } catch (IOException e) {
      cause.addSuppressed(e);
    }
    negotiation.fail(cause);
    for (Consumer<IOException> listener : told) {
      listener.accept(cause);
    }
  }

  private int freeTag() {
    do {
      lastTag = (lastTag + 1) % Fcall.NOTAG;
    } while (!tags.add(lastTag));
    return lastTag;
  }

  private ByteBuffer encode(Tmessage request) throws NinepException {
    ByteBuffer frame;
    try {
      frame = Encoder.frame(request, dialect);
    } catch (IllegalArgumentException e) {
      throw new NinepException(String.valueOf(e.getMessage()));
    }
    if (frame.remaining() > msize) {
      throw new NinepException(
          "a request of " + frame.remaining() + " bytes, with an msize of " + msize);
    }
    return frame;
  }

  private void traced(Fcall message) {
    Consumer<String> lines = trace;
    if (lines != null) {
      lines.accept(Trace.line(message));
    }
  }

  private void deliver(Rmessage message) throws NinepException {
    traced(message);
    Pending<?> reply;
    Pending<?> dropped;
    synchronized (this) {
      reply = waiting.remove(message.tag());
      if (reply == null) {
        throw new NinepException("it answered tag " + message.tag() + ", which is not in use");
      } else if (!flushed.contains(reply)) {
        tags.remove(message.tag());
      }
      dropped = flushes.remove(message.tag());
      if (dropped != null) {
        flushed.remove(dropped);
        waiting.remove(dropped.tag());
        tags.remove(dropped.tag());
      }
    }
    if (dropped != null) {
      dropped.fail(new InterruptedIOException("interrupted"));
    } else if (message instanceof Rerror error) {
      reply.fail(new NinepException(error.ename(), errno(error)));
    } else {
      reply.complete(message);
    }
  }

  /** Plain 9P2000 has no numbers, but its servers agree well enough on the common texts. */
  private int errno(Rerror error) {
    if (dialect != Dialect.PLAN9) {
      return error.errno();
    }
    String text = error.ename().toLowerCase(Locale.ROOT);
    if (text.contains("does not exist")
        || text.contains("not found")
        || text.contains("no such file")) {
      return NinepException.ENOENT;
    } else if (text.contains("permission denied")) {
      return NinepException.EACCES;
    }
    return text.contains("exists") ? NinepException.exists().errno() : error.errno();
  }

  private synchronized @Nullable ByteBuffer nextUnwritten() throws InterruptedException {
    while (failure == null && unwritten.isEmpty()) {
      wait();
    }
    return failure == null ? unwritten.remove() : null;
  }

  private final class Writer implements Runnable {
    @Override
    public void run() {
      try {
        for (ByteBuffer frame = nextUnwritten(); frame != null; frame = nextUnwritten()) {
          while (frame.hasRemaining()) {
            out.write(frame);
          }
        }
      } catch (IOException e) {
        fail(e);
      } catch (InterruptedException e) {
        close();
      }
    }
  }

  private final class Reader implements Runnable {
    @Override
    public void run() {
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
        fail(new IOException(NinepException.from(e).getMessage(), e));
      }
    }
  }
}
