package org.ninep.protocol.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.message.Decoder;
import org.ninep.protocol.message.Dialect;
import org.ninep.protocol.message.Encoder;
import org.ninep.protocol.message.Framer;
import org.ninep.protocol.message.Message;
import org.ninep.protocol.message.Rmessage;
import org.ninep.protocol.message.Rmessage.Rerror;
import org.ninep.protocol.message.Rmessage.Rread;
import org.ninep.protocol.message.Rmessage.Rversion;
import org.ninep.protocol.message.Tmessage;
import org.ninep.protocol.message.Tmessage.Tversion;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.text.Words;
import org.ninep.protocol.tree.User;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One connection: a state machine that takes the bytes of requests and gives the bytes of replies.
 *
 * <p>All of its state belongs to the thread of its {@link Transport}, on which every public method
 * must be called. Other threads reach it through a mailbox. Work is done in turns, and the replies
 * of one turn are flushed together.
 */
public final class Session {
  private static final Logger LOG = LoggerFactory.getLogger(Session.class);
  private static final int MSIZE_BEFORE_VERSION = 8192;
  private static final int ERROR_OVERHEAD = Message.HEADER + 2 + 4;

  /** How much is known of a client. */
  enum Standing {
    UNATTACHED,
    ATTACHED,
    OWNER
  }

  private final Server server;
  private final Peer peer;
  private final String tree;
  private final Transport transport;
  private final Queue<Runnable> mailbox = new ConcurrentLinkedQueue<>();
  private final AtomicBoolean turnScheduled = new AtomicBoolean();

  /** Replies that wait for the client to read. They share their data until they are encoded. */
  private final Queue<Rmessage> outbox = new ArrayDeque<>(0);

  private Framer input = new Framer();
  private @Nullable Conversation conversation;
  private @Nullable NinepException turnedAway;
  private Dialect dialect = Dialect.PLAN9;
  private int msize = MSIZE_BEFORE_VERSION;
  private long outboxBytes;
  private boolean reading = true;
  private boolean inTurn;
  private boolean unflushed;
  private boolean closed;

  // Written by the session's thread, and read by the server's other threads.
  private volatile long weight;
  private volatile boolean dropped;
  private volatile @Nullable User user;

  Session(Server server, Peer peer, String tree, Transport transport) {
    this.server = server;
    this.peer = peer;
    this.tree = tree;
    this.transport = transport;
  }

  /** Takes all the bytes that remain in a buffer, which may end anywhere in a message. */
  public void receive(ByteBuffer bytes) {
    if (!closed) {
      input.add(bytes);
      turn();
    }
  }

  /** Says that replies have left, so that requests that waited for room can go on. */
  public void sent() {
    if (!inTurn) {
      turn();
    }
  }

  /** Answers the client's next request with an error, and then closes the connection. */
  public void turnAway(NinepException why) {
    turnedAway = why;
  }

  /** Returns whether the client has ever attached. */
  public boolean isAttached() {
    return user != null;
  }

  /** Releases every fid, because the connection has ended. This may be repeated. */
  public void close() {
    if (!closed) {
      closed = true;
      // A tree that is stuck may keep this session alive, but need not keep its buffers.
      input = new Framer();
      outbox.clear();
      server.ended(this);
      post(this::endConversation);
    }
  }

  /** Runs a task in a turn of this session. Any thread may call this. */
  void post(Runnable task) {
    mailbox.add(task);
    if (!turnScheduled.getAndSet(true)) {
      transport.execute(this::scheduledTurn);
    }
  }

  void withdraw(Mount mount) {
    post(
        () -> {
          if (conversation != null) {
            conversation.withdraw(mount);
          }
        });
  }

  /** Closes the connection. Any thread may call this. */
  void drop(String reason) {
    dropped = true;
    post(
        () -> {
          if (!closed) {
            close();
            transport.flush();
            transport.close(reason);
          }
        });
  }

  void send(Rmessage reply) {
    if (hasRoom()) {
      write(reply);
    } else {
      outbox.add(reply);
      outboxBytes += size(reply);
    }
  }

  void refuse(int tag, Throwable failure) {
    NinepException error = NinepException.from(failure);
    if (error.getCause() instanceof RuntimeException bug
        && !(bug instanceof RejectedExecutionException)) {
      LOG.warn("a request failed: {}", Printable.escape(error.getMessage()));
      LOG.debug("where it failed", bug);
    }
    // The encoder stops at the last whole character that fits.
    ByteBuffer text = ByteBuffer.allocate(Math.min(msize - ERROR_OVERHEAD, 1024));
    UTF_8.newEncoder().encode(CharBuffer.wrap(Printable.escape(error.getMessage())), text, true);
    send(new Rerror(tag, UTF_8.decode(text.flip()).toString(), error.errno()));
  }

  /** Returns whether the client is taking its replies. */
  boolean hasRoom() {
    return outbox.isEmpty() && transport.unsent() < server.limit(Limit.BACKLOG);
  }

  /** Returns whether every request is answered, or is a read that waits for an event. */
  boolean isQuiet() {
    return reading && outbox.isEmpty() && (conversation == null || conversation.isQuiet());
  }

  void attached(User as) {
    user = as;
  }

  long weight() {
    return weight;
  }

  boolean isDropped() {
    return dropped;
  }

  Standing standing() {
    User as = user;
    return as == null ? Standing.UNATTACHED : as.hostOwner() ? Standing.OWNER : Standing.ATTACHED;
  }

  String status() {
    User as = user;
    return Words.join(
        List.of(
            "connection",
            peer.source(),
            "user",
            as == null ? "" : as.name(),
            "tree",
            "/" + tree,
            "bytes",
            "" + weight));
  }

  private void scheduledTurn() {
    turnScheduled.set(false);
    turn();
  }

  private void turn() {
    inTurn = true;
    int served = 0;
    try {
      do {
        while (!outbox.isEmpty() && transport.unsent() < server.limit(Limit.BACKLOG)) {
          outboxBytes -= size(outbox.element());
          write(outbox.remove());
        }
        catchUp();
        while (wantsInput() && serveNext()) {
          served++;
          catchUp();
        }
      } while (flushMadeRoom());
    } finally {
      inTurn = false;
      input.trim();
      settle(served);
    }
  }

  private void catchUp() {
    do {
      for (Runnable task = mailbox.poll(); task != null; task = mailbox.poll()) {
        task.run();
      }
      if (conversation != null) {
        conversation.advance();
      }
    } while (!mailbox.isEmpty());
  }

  private boolean flushMadeRoom() {
    if (!unflushed || closed) {
      return false;
    }
    boolean wasFull = !hasRoom();
    unflushed = false;
    transport.flush();
    return wasFull && transport.unsent() < server.limit(Limit.BACKLOG);
  }

  private void settle(int served) {
    if (!closed && reading != wantsInput()) {
      reading = !reading;
      transport.setReading(reading);
    }
    long before = weight;
    long now = closed ? 0 : input.capacity() + outboxBytes + transport.unsent();
    now += closed || conversation == null ? 0 : conversation.weight();
    if (now != before) {
      weight = now;
    }
    server.account(served, now - before);
  }

  /**
   * Requests that wait never stop the reading, or a flush or a hang-up behind them would go unseen.
   */
  private boolean wantsInput() {
    return !closed && !dropped && hasRoom();
  }

  private boolean serveNext() {
    ByteBuffer frame;
    try {
      frame = input.next(msize);
    } catch (NinepException e) {
      server.countDropped();
      drop(e.getMessage());
      return false;
    }
    if (frame == null) {
      return false;
    }
    if (turnedAway != null) {
      refuse(Decoder.tag(frame), turnedAway);
      drop(turnedAway.getMessage());
      return false;
    }
    try {
      Tmessage request = Decoder.request(frame, dialect);
      if (request instanceof Tversion version) {
        version(version);
      } else if (conversation == null) {
        throw new NinepException("the first request must be Tversion");
      } else {
        conversation.accept(request, frame.remaining());
      }
    } catch (NinepException e) {
      refuse(Decoder.tag(frame), e);
    }
    return true;
  }

  private void version(Tversion request) throws NinepException {
    endConversation();
    int agreed = server.agree(request.msize());
    Optional<Dialect> spoken = Dialect.answering(request.version());
    dialect = spoken.orElse(Dialect.PLAN9);
    msize = spoken.isPresent() ? agreed : MSIZE_BEFORE_VERSION;
    if (spoken.isPresent()) {
      conversation = new Conversation(this, new Terms(server, peer, tree, dialect, msize));
    }
    send(new Rversion(request.tag(), agreed, spoken.map(Dialect::version).orElse("unknown")));
  }

  private void endConversation() {
    if (conversation != null) {
      conversation.end();
      conversation = null;
    }
  }

  private void write(Rmessage reply) {
    if (!closed) {
      transport.send(Encoder.frame(reply, dialect));
      unflushed = true;
    }
  }

  private static int size(Rmessage reply) {
    return 64 + (reply instanceof Rread read ? read.data().remaining() : 0);
  }
}
