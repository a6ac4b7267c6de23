package org.ninep.protocol.client;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.message.Decoder;
import org.ninep.protocol.message.Dialect;
import org.ninep.protocol.message.Encoder;
import org.ninep.protocol.message.Fcall;
import org.ninep.protocol.message.Rmessage;
import org.ninep.protocol.message.Rmessage.Rerror;
import org.ninep.protocol.message.Rmessage.Rread;
import org.ninep.protocol.message.Rmessage.Rversion;
import org.ninep.protocol.message.Tmessage;
import org.ninep.protocol.message.Tmessage.Tattach;
import org.ninep.protocol.message.Tmessage.Tauth;
import org.ninep.protocol.message.Tmessage.Tclunk;
import org.ninep.protocol.message.Tmessage.Tread;
import org.ninep.protocol.message.Tmessage.Tversion;
import org.ninep.protocol.message.Tmessage.Twrite;
import org.ninep.protocol.support.Printable;

/**
 * One local client of a {@link Relay}, and its own connection to the server.
 *
 * <p>Messages pass through unread, so the two ends agree on dialect, tags and flushes themselves,
 * and a slow end slows the other. Only an attach is rewritten. If it needs a login, that is made
 * first, under the attach's own tag, while later requests wait.
 *
 * <p>One thread runs {@link #relayRequests}, and owns the login. Another runs {@link
 * #relayReplies}. Whichever writes to the client holds {@code toClient} for a whole message.
 */
final class RelayedSession {
  private static final int TOPENFD = 98;
  private static final int TVERSION = 100;
  private static final int RVERSION = 101;
  private static final int TAUTH = 102;
  private static final int TATTACH = 104;

  /** Clients number their fids from the bottom, so the last one that is not NOFID is free. */
  private static final int AFID = Fcall.NONE - 1;

  private static final int AUTH_BYTES = 232; // What the smallest msize carries.

  private record Awaited(int tag, CompletableFuture<ByteBuffer> reply) {}

  private final Remote remote;
  private final SocketChannel client;
  private final ServerLink server;
  private final Object toClient = new Object();
  private volatile boolean ended;
  private volatile Dialect spoken = Dialect.PLAN9;

  /** Completes when the last Tversion has been answered. */
  private volatile CompletableFuture<Boolean> agreed = CompletableFuture.completedFuture(true);

  private volatile @Nullable Awaited awaited;

  /** The tree that the afid is good for, if there is one. */
  private @Nullable String provedFor;

  RelayedSession(Remote remote, SocketChannel client, ServerLink server) {
    this.remote = remote;
    this.client = client;
    this.server = server;
  }

  /** Answers a client's first request with an error, in the dialect that it asks for. */
  static void turnAway(SocketChannel client, IOException why) throws IOException {
    FrameStream requests = new FrameStream(client);
    requests.next();
    if (Decoder.request(requests.take(), Dialect.PLAN9) instanceof Tversion asked) {
      FrameStream.write(client, error(asked.tag(), why, dialect(asked.version())));
    }
  }

  /** Runs until either end hangs up, and then throws. */
  void relayRequests() throws IOException {
    FrameStream requests = new FrameStream(client);
    while (true) {
      switch (requests.next()) {
        case TVERSION -> {
          agreed = new CompletableFuture<>();
          provedFor = null;
          requests.copyTo(server.out());
        }
        case TATTACH -> attach(requests.take());
        case TAUTH -> refuse(requests.take(), noAuthentication());
        case TOPENFD ->
            refuse(requests.take(), unsupported("a relay cannot pass a file descriptor"));
        default -> requests.copyTo(server.out());
      }
    }
  }

  /** Runs until either end hangs up, and then throws. */
  void relayReplies() throws IOException {
    FrameStream replies = new FrameStream(server.in());
    try {
      while (true) {
        int type = replies.next();
        Awaited ours = awaited;
        if (ours != null && ours.tag() == replies.tag()) {
          awaited = null;
          ours.reply().complete(replies.take());
        } else if (type == RVERSION) {
          agree(replies.take());
        } else {
          synchronized (toClient) {
            replies.copyTo(client);
          }
        }
      }
    } finally {
      ended = true;
      IOException end = new IOException("the server hung up");
      agreed.completeExceptionally(end);
      Awaited ours = awaited;
      if (ours != null) {
        ours.reply().completeExceptionally(end);
      }
    }
  }

  /** The lock keeps a reply of the relay's own from overtaking the Rversion. */
  private void agree(ByteBuffer frame) throws IOException {
    synchronized (toClient) {
      if (Decoder.reply(frame.duplicate(), Dialect.PLAN9) instanceof Rversion version) {
        spoken = dialect(version.version());
      }
      agreed.complete(true);
      answer(frame);
    }
  }

  private Dialect agreedDialect() throws IOException {
    await(agreed);
    return spoken;
  }

  private void attach(ByteBuffer frame) throws IOException {
    Dialect dialect = agreedDialect();
    try {
      Tattach asked = (Tattach) Decoder.request(frame.duplicate(), dialect);
      String aname = remote.aname().isEmpty() ? asked.aname() : remote.aname();
      int afid = logIn(asked.tag(), aname, dialect);
      String user = remote.credentials().user();
      send(new Tattach(asked.tag(), asked.fid(), afid, user, aname, Fcall.NONE), dialect);
    } catch (NinepException refusal) {
      refuse(frame, refusal);
    }
  }

  /** Returns the afid to attach with. A certificate needs none. */
  private int logIn(int tag, String aname, Dialect dialect) throws IOException {
    Password password = remote.credentials().password();
    if (password == null) {
      return Fcall.NONE;
    } else if (aname.equals(provedFor)) {
      return AFID;
    } else if (provedFor != null) {
      provedFor = null;
      call(new Tclunk(tag, AFID), dialect);
    }
    String user = remote.credentials().user();
    call(new Tauth(tag, AFID, user, aname, Fcall.NONE), dialect);
    try {
      ScramClient.logIn(user, password, new Afid(tag, dialect));
    } catch (NinepException e) {
      call(new Tclunk(tag, AFID), dialect);
      throw e;
    }
    provedFor = aname;
    return AFID;
  }

  private Rmessage call(Tmessage request, Dialect dialect) throws IOException {
    CompletableFuture<ByteBuffer> frame = new CompletableFuture<>();
    awaited = new Awaited(request.tag(), frame);
    send(request, dialect);
    Rmessage reply = Decoder.reply(await(frame), dialect);
    if (reply instanceof Rerror error) {
      throw new NinepException(error.ename(), error.errno());
    }
    return reply;
  }

  private void send(Tmessage request, Dialect dialect) throws IOException {
    FrameStream.write(server.out(), Encoder.frame(request, dialect));
  }

  private void refuse(ByteBuffer request, NinepException why) throws IOException {
    answer(error(Decoder.tag(request), why, agreedDialect()));
  }

  private void answer(ByteBuffer frame) throws IOException {
    synchronized (toClient) {
      FrameStream.write(client, frame);
    }
  }

  private <T> T await(CompletableFuture<T> reply) throws IOException {
    long millis = remote.timeout().toMillis();
    try {
      if (ended) {
        throw new IOException("the server hung up");
      }
      return reply.get(millis == 0 ? Long.MAX_VALUE : millis, TimeUnit.MILLISECONDS);
    } catch (ExecutionException e) {
      throw new IOException("the server hung up", e);
    } catch (TimeoutException e) {
      throw new SocketTimeoutException("the server did not answer in time");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted");
    }
  }

  /** Clients of 9P2000.L go on without an afid only after ENOENT. */
  private NinepException noAuthentication() throws IOException {
    boolean linux = agreedDialect() == Dialect.LINUX;
    return new NinepException(
        "authentication not required", linux ? NinepException.ENOENT : NinepException.EOPNOTSUPP);
  }

  private static NinepException unsupported(String text) {
    return new NinepException(text, NinepException.EOPNOTSUPP);
  }

  private static ByteBuffer error(int tag, IOException why, Dialect dialect) {
    NinepException refusal = NinepException.from(why);
    String text = Printable.escape(refusal.getMessage());
    return Encoder.frame(new Rerror(tag, text, refusal.errno()), dialect);
  }

  /** Any other dialect is taken to attach, and to fail, as 9P2000 does. */
  private static Dialect dialect(String version) {
    return Arrays.stream(Dialect.values())
        .filter(known -> known.version().equals(version))
        .findFirst()
        .orElse(Dialect.PLAN9);
  }

  /** The relay's own afid on the server. */
  private final class Afid implements ScramClient.Afid {
    private final int tag;
    private final Dialect dialect;

    Afid(int tag, Dialect dialect) {
      this.tag = tag;
      this.dialect = dialect;
    }

    @Override
    public void write(byte[] message) throws IOException {
      call(new Twrite(tag, AFID, 0, ByteBuffer.wrap(message)), dialect);
    }

    @Override
    public ByteBuffer read() throws IOException {
      if (call(new Tread(tag, AFID, 0, AUTH_BYTES), dialect) instanceof Rread read) {
        return read.data();
      }
      throw new IOException("the server answered a read with another reply");
    }
  }
}
