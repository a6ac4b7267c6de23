package org.ninep.protocol.client;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.message.Decoder;
import org.ninep.protocol.message.Dialect;
import org.ninep.protocol.message.Encoder;
import org.ninep.protocol.message.Fcall;
import org.ninep.protocol.message.Rmessage;
import org.ninep.protocol.message.Rmessage.Rerror;
import org.ninep.protocol.message.Rmessage.Rversion;
import org.ninep.protocol.message.Tmessage.Tversion;
import org.ninep.protocol.support.Printable;

/**
 * Agrees on a version with a server. version(5) has a server answer {@code 9P2000.u} with the part
 * that it knows, but real ones also answer {@code unknown}, or with an error, or not at all. So a
 * refusal, or a short silence, is followed by an offer of plain 9P2000.
 *
 * <p>One thread calls {@link #agree}, while the connection's reader hands over the replies.
 */
final class Negotiation {
  /** How long a server may take over an answer, unless the caller has less time. */
  static final Duration PATIENCE = Duration.ofSeconds(30);

  private static final String LINUX = Dialect.LINUX.version();
  private static final int RERROR = 107;
  private static final int RLERROR = 7;
  private static final int SAFE_MSIZE = 64 << 10;
  private static final long SILENCE_MILLIS = 500;

  /** The server hung up when it was offered a dialect, and may take a plainer one. */
  static final class HungUp extends IOException {
    private static final long serialVersionUID = 1;

    HungUp(IOException cause) {
      super(cause.getMessage(), cause);
    }
  }

  private final Multiplexer connection;
  private final Duration patience;
  private final BlockingQueue<Object> arrivals = new ArrayBlockingQueue<>(8);
  private final List<Fcall> history = new ArrayList<>();
  private int msize;
  private volatile boolean over;

  Negotiation(Multiplexer connection, int msize, Duration patience) {
    this.patience = patience;
    this.msize = msize;
    this.connection = connection;
  }

  /** Returns whether a frame belongs to the negotiation, as a late second answer still does. */
  boolean takes(ByteBuffer frame) throws NinepException {
    if (over) {
      return Decoder.tag(frame) == Fcall.NOTAG;
    }
    arrivals.offer(decode(frame));
    return true;
  }

  void fail(IOException cause) {
    arrivals.offer(cause);
  }

  List<Fcall> history() {
    return history;
  }

  /** Returns the server's consent to the preferred dialect, or else to plain 9P2000. */
  Rversion agree(Dialect preferred) throws IOException {
    Rmessage reply = preferred == Dialect.PLAN9 ? ask(preferred.version()) : askOrFallBack();
    if (reply instanceof Rversion agreed && isSpoken(agreed)) {
      if (!fits(agreed)) {
        throw new NinepException("the server chose an impossible msize of " + agreed.msize());
      }
      Rversion last = avoidOverflow(agreed);
      over = true;
      return last;
    } else if (is(reply, LINUX) || acceptsLinux()) {
      throw new NinepException(
          "the server speaks only 9P2000.L, and this client needs 9P2000 or 9P2000.u:"
              + " mount it with Linux instead");
    } else if (reply instanceof Rerror error) {
      throw new NinepException(Printable.escape(error.ename()), error.errno());
    }
    throw new NinepException("the server does not speak 9P2000");
  }

  /**
   * Inferno's export agrees to a little over 64 KiB, and then keeps the room for an Rstat in 16
   * bits, so that every stat fails.
   */
  private Rversion avoidOverflow(Rversion agreed) throws IOException {
    if (!is(agreed, Dialect.PLAN9.version())
        || agreed.msize() <= SAFE_MSIZE
        || agreed.msize() > SAFE_MSIZE + 1024) {
      return agreed;
    }
    msize = SAFE_MSIZE;
    Rmessage reply = ask(agreed.version());
    if (reply.equals(agreed)) {
      reply = next(); // That was the late answer to an earlier offer.
    }
    if (reply instanceof Rversion smaller && is(smaller, agreed.version()) && fits(smaller)) {
      return smaller;
    }
    throw new NinepException("the server refused an msize of " + SAFE_MSIZE);
  }

  private boolean fits(Rversion reply) {
    return reply.msize() > Fcall.IOHDRSZ && reply.msize() <= msize;
  }

  private Rmessage askOrFallBack() throws IOException {
    String unix = Dialect.UNIX.version();
    offer(unix);
    Rmessage first = poll(SILENCE_MILLIS);
    if (first == null) {
      first = ask(Dialect.PLAN9.version());
      if (first instanceof Rversion agreed && agreed.version().equals(Dialect.PLAN9.version())) {
        return first;
      }
      // The server was only slow, and that was its answer to the first offer.
      Rmessage second = secondAnswer(first);
      return is(first, unix) ? ask(unix) : second;
    } else if (first instanceof Rversion agreed && isSpoken(agreed)) {
      return first;
    }
    offer(Dialect.PLAN9.version());
    return secondAnswer(first);
  }

  /** A server that turns clients away says why once, and hangs up. */
  private Rmessage secondAnswer(Rmessage first) throws IOException {
    try {
      return next();
    } catch (HungUp e) {
      if (first instanceof Rerror) {
        return first;
      }
      throw e;
    }
  }

  private boolean acceptsLinux() {
    try {
      offer(LINUX);
      return is(poll(4 * SILENCE_MILLIS), LINUX);
    } catch (IOException e) {
      return false;
    }
  }

  private Rmessage ask(String version) throws IOException {
    offer(version);
    return next();
  }

  private void offer(String version) {
    Tversion request = new Tversion(Fcall.NOTAG, msize, version);
    history.add(request);
    connection.queue(Encoder.frame(request, Dialect.PLAN9));
  }

  private Rmessage next() throws IOException {
    Rmessage reply = poll(patience.toMillis());
    if (reply == null) {
      throw new SocketTimeoutException(
          "the server did not answer in " + Pending.words(patience) + ": is it a 9P server?");
    }
    return reply;
  }

  private @Nullable Rmessage poll(long millis) throws IOException {
    try {
      Object arrival = arrivals.poll(millis, TimeUnit.MILLISECONDS);
      if (arrival instanceof IOException cause) {
        fail(cause);
        throw new HungUp(cause);
      } else if (arrival instanceof Rmessage reply) {
        history.add(reply);
        return reply;
      }
      return null;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted");
    }
  }

  /** With no dialect agreed, an error may come in the form of any of them. */
  private static Rmessage decode(ByteBuffer frame) throws NinepException {
    int type = frame.get(frame.position() + Integer.BYTES);
    if (type == RLERROR) {
      return new Rversion(Fcall.NOTAG, 0, LINUX);
    }
    try {
      return Decoder.reply(frame.duplicate(), Dialect.PLAN9);
    } catch (NinepException e) {
      if (type != RERROR) {
        throw e;
      }
      return Decoder.reply(frame, Dialect.UNIX);
    }
  }

  private static boolean isSpoken(Rversion reply) {
    return is(reply, Dialect.PLAN9.version()) || is(reply, Dialect.UNIX.version());
  }

  private static boolean is(@Nullable Rmessage reply, String version) {
    return reply instanceof Rversion agreed && agreed.version().equals(version);
  }
}
