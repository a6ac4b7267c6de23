package org.ninep.protocol.client;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.message.Dialect;
import org.ninep.protocol.message.Fcall;
import org.ninep.protocol.message.Rmessage.Rattach;
import org.ninep.protocol.message.Rmessage.Rauth;
import org.ninep.protocol.message.Tmessage.Tattach;
import org.ninep.protocol.message.Tmessage.Tauth;
import org.ninep.protocol.server.Peer;
import org.ninep.protocol.server.Server;
import org.ninep.protocol.support.Threads;
import org.slf4j.LoggerFactory;

/**
 * A connection to a 9P server.
 *
 * <pre>{@code
 * try (Client client = Dialer.standard().dial("tcp!registry.example.com!564", me);
 *     Fid index = client.attach(me, "registry").open("index", OpenMode.OREAD)) {
 *   System.out.write(index.readAll());
 * }
 * }</pre>
 *
 * <p>Any number of threads may use it at once. Interrupting one that waits for a reply flushes its
 * request, and leaves the connection as it was. A server's refusal is a {@link NinepException}.
 */
public final class Client implements AutoCloseable {
  private static final int MSIZE = (128 << 10) + Fcall.IOHDRSZ;

  private final Multiplexer connection;
  private final AtomicInteger fids = new AtomicInteger();

  private Client(Multiplexer connection) {
    this.connection = connection;
  }

  /**
   * Starts a session on blocking channels, which the client closes. It speaks 9P2000.u if the
   * server does, so that errors have an errno, and 9P2000 otherwise.
   */
  public static Client over(ReadableByteChannel in, WritableByteChannel out) throws IOException {
    return over(in, out, Dialect.UNIX, Negotiation.PATIENCE);
  }

  static Client over(
      ReadableByteChannel in, WritableByteChannel out, Dialect preferred, Duration patience)
      throws IOException {
    Multiplexer connection = new Multiplexer(in, out, MSIZE, patience);
    try {
      connection.start(preferred);
      return new Client(connection);
    } catch (IOException e) {
      connection.close();
      throw e;
    }
  }

  /** Connects to a server in this process, which will take the client for the given peer. */
  public static Client inProcess(Server server, Peer peer) throws IOException {
    Pipe requests = Pipe.open();
    Pipe replies = Pipe.open();
    Runnable serve =
        () -> {
          try {
            server.serve(peer, "", requests.source(), replies.sink());
          } catch (IOException e) {
            LoggerFactory.getLogger(Client.class).debug("a connection in this process failed", e);
          }
        };
    Threads.start("in-process", serve);
    // At a mere end of its input, the server would wait to answer what it has been asked.
    Closeable line =
        () -> {
          try (Pipe.SinkChannel last = requests.sink()) {
            requests.source().close();
          }
        };
    return over(replies.source(), new Outlet(requests.sink(), line));
  }

  /**
   * Returns the root of a tree, or of everything if {@code aname} is empty. With a password it
   * authenticates first, and fails unless the server, too, proves that it knows the user.
   */
  public Fid attach(Credentials credentials, String aname) throws IOException {
    String user = credentials.user();
    Password password = credentials.password();
    if (password == null) {
      return attach(Fcall.NONE, user, aname);
    }
    try (Fid afid = authForPassword(user, aname)) {
      ScramClient.logIn(user, password, new Afid(afid));
      return attach(afid, user, aname);
    }
  }

  /** Returns an afid, on which the caller can carry out any mechanism that the server offers. */
  public Fid auth(String user, String aname) throws IOException {
    int afid = newFid();
    Rauth reply =
        connection.call(Rauth.class, new Tauth(connection.newTag(), afid, user, aname, Fcall.NONE));
    return new Fid(this, afid, reply.qid());
  }

  /** Returns the root of a tree, for a user whom an afid has proved. */
  public Fid attach(Fid afid, String user, String aname) throws IOException {
    return attach(afid.number(), user, aname);
  }

  /** Returns whether the connection is still up. */
  public boolean isOpen() {
    return connection.isOpen();
  }

  /**
   * Returns a stage that gives the reason once the connection has ended, whichever side ended it. A
   * dependent action may run on the connection's reading thread.
   */
  public CompletionStage<IOException> closed() {
    CompletableFuture<IOException> ended = new CompletableFuture<>();
    connection.onEnd(ended::complete);
    return ended.minimalCompletionStage();
  }

  /**
   * Limits how long later calls wait for each reply; zero, the default, is no limit. A request that
   * takes longer is flushed, and fails with a {@link java.net.SocketTimeoutException}. The limit
   * leaves out {@link Fid#startRead}, which is the way to wait for an event.
   */
  public void setTimeout(Duration limit) {
    if (limit.isNegative()) {
      throw new IllegalArgumentException("a negative time limit: " + limit);
    }
    connection.setTimeout(limit);
  }

  /**
   * Describes each message in a line, starting with the exchange of versions that has already
   * happened. Requests begin with {@code ->} and replies with {@code <-}. The consumer is called on
   * any thread, and must not use this client.
   */
  public void trace(Consumer<String> lines) {
    connection.trace(lines);
  }

  /** Hangs up, which ends every fid and fails every request that waits. This may be repeated. */
  @Override
  public void close() {
    connection.close();
  }

  Multiplexer connection() {
    return connection;
  }

  int newFid() {
    return fids.getAndIncrement() & Integer.MAX_VALUE;
  }

  private Fid authForPassword(String user, String aname) throws IOException {
    try {
      return auth(user, aname);
    } catch (NinepException e) {
      String advice = ": the server has no users, or knows this client already; give no password";
      throw e.getMessage().equals("authentication not required")
          ? new NinepException(e.getMessage() + advice, e.errno())
          : e;
    }
  }

  private Fid attach(int afid, String user, String aname) throws IOException {
    int fid = newFid();
    Rattach reply =
        connection.call(
            Rattach.class, new Tattach(connection.newTag(), fid, afid, user, aname, Fcall.NONE));
    return new Fid(this, fid, reply.qid());
  }

  private record Afid(Fid fid) implements ScramClient.Afid {
    @Override
    public void write(byte[] message) throws IOException {
      fid.write(0, message);
    }

    @Override
    public ByteBuffer read() throws IOException {
      return ByteBuffer.wrap(fid.read(0, fid.iounit()));
    }
  }
}
