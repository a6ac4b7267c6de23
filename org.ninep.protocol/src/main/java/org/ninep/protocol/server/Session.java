package org.ninep.protocol.server;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.auth.Login;
import org.ninep.protocol.message.Decoder;
import org.ninep.protocol.message.Dialect;
import org.ninep.protocol.message.Encoder;
import org.ninep.protocol.message.Framer;
import org.ninep.protocol.message.Rmessage;
import org.ninep.protocol.message.Rmessage.Rversion;
import org.ninep.protocol.message.Tmessage;
import org.ninep.protocol.message.Tmessage.Tversion;
import org.ninep.protocol.support.MemoryBudget;
import org.ninep.protocol.text.Words;
import org.ninep.protocol.tree.User;

/**
 * One connection: a state machine that takes the bytes of requests and gives the bytes of replies.
 *
 * <p>All of its state belongs to the thread of its {@link Transport}, on which every public method
 * must be called. Other threads reach it through a mailbox. Work is done in turns, and the replies
 * of one turn are flushed together.
 */
public final class Session {
  private static final int MSIZE_BEFORE_VERSION = 8192;

  /** Smaller changes of weight wait, so that an ordinary turn takes no lock that others share. */
  private static final int WEIGHT_STEP = 1024;

  private final Server server;
  private final String tree;
  private final Transport transport;
  private final Queue<Runnable> mailbox = new ConcurrentLinkedQueue<>();
  private final AtomicBoolean turnScheduled = new AtomicBoolean();

  /** Replies that wait for the client to read. They share their data until they are encoded. */
  private final Queue<Rmessage> outbox = new ArrayDeque<>(0);

  private final MemoryBudget.Holder holder = new Holder();

  private Framer input = new Framer();
  private @Nullable StreamLogin login;
  private @Nullable Conversation conversation;
  private @Nullable NinepException turnedAway;
  private Dialect dialect = Dialect.PLAN9;
  private int msize = MSIZE_BEFORE_VERSION;
  private long outboxBytes;
  private long turnStart;
  private int deferred;
  private boolean reading = true;
  private boolean inTurn;
  private boolean unflushed;
  private boolean closed;

  // Written by the session's thread, and read by the server's other threads.
  private volatile Peer peer;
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

  /** Speaks first, if the client must log in before any 9P. */
  void challenge() {
    try {
      Mechanisms.Offer<Login> offer = server.mechanisms().login(peer);
      if (!offer.code().usesAfid()) {
        if (turnedAway != null) {
          throw turnedAway;
        }
        login = new StreamLogin(this, server.mechanisms(), peer, offer);
        write(ByteBuffer.wrap(offer.code().greeting()));
      }
    } catch (NinepException | RuntimeException e) {
      drop(NinepException.from(e).getMessage());
    }
  }

  /** Goes on to 9P, starting with the bytes that the login did not need. */
  void loggedIn(Peer known, ByteBuffer unused) {
    peer = known;
    login = null;
    byte[] later = input.takeAll();
    input.add(unused);
    input.add(ByteBuffer.wrap(later));
  }

  /** Starts with one fid, an open file that another session has given up. */
  void adopt(OpenFile file) {
    msize = DescriptorPump.MSIZE;
    Conversation only =
        new Conversation(this, new SessionParameters(server, peer, tree, dialect, msize));
    conversation = only;
    attached(file.user());
    try {
      FidState fid = only.fid(DescriptorPump.FID);
      only.bind(fid, file.user(), file.place());
      fid.open(file);
    } catch (NinepException e) {
      file.abandon();
      drop(e.getMessage());
    }
  }

  /** Sends a reply that a descriptor goes with. It passes those that wait for room. */
  void pass(Descriptor descriptor, ByteBuffer frame) {
    descriptor.pass(frame);
    unflushed = true;
  }

  Transport transport() {
    return transport;
  }

  boolean isOpen() {
    return !closed;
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
    server.statistics().errors.increment();
    send(Refusals.reply(tag, failure, msize));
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
    server.memory().charge(holder, weight);
  }

  /** Takes a request out of this turn's timing, and returns when the turn began. */
  long defer() {
    deferred++;
    return turnStart;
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
    deferred = 0;
    try {
      do {
        while (!outbox.isEmpty() && transport.unsent() < server.limit(Limit.BACKLOG)) {
          outboxBytes -= size(outbox.element());
          write(outbox.remove());
        }
        catchUp();
        while (wantsInput() && serveNext(served == 0)) {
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
    if (served > 0) {
      server.statistics().requests.add(served);
    }
    if (served > deferred) {
      server.statistics().answered(served - deferred, System.nanoTime() - turnStart);
    }
    long now = 0;
    if (!closed && !dropped) {
      now = input.capacity() + outboxBytes + transport.unsent();
      now += conversation == null ? 0 : conversation.weight();
    }
    if (Math.abs(now - weight) >= (closed ? 1 : WEIGHT_STEP)) {
      weight = now;
      server.memory().charge(holder, now);
    }
  }

  /**
   * Requests that wait never stop the reading, or a flush or a hang-up behind them would go unseen.
   */
  private boolean wantsInput() {
    return !closed && !dropped && hasRoom() && (login == null || !login.isBusy());
  }

  private boolean serveNext(boolean first) {
    if (login != null) {
      login.take(input);
      return false;
    }
    ByteBuffer frame;
    try {
      frame = input.next(msize);
    } catch (NinepException e) {
      server.statistics().dropped.increment();
      drop(e.getMessage());
      return false;
    }
    if (frame == null) {
      return false;
    }
    if (first) {
      turnStart = System.nanoTime();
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
      conversation =
          new Conversation(this, new SessionParameters(server, peer, tree, dialect, msize));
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
    write(Encoder.frame(reply, dialect));
  }

  void write(ByteBuffer bytes) {
    if (!closed && bytes.hasRemaining()) {
      transport.send(bytes);
      unflushed = true;
    }
  }

  private static int size(Rmessage reply) {
    return 64 + reply.dataBytes();
  }

  /**
   * The owner's sessions, other attached ones and the rest are three groups, so that strangers
   * cannot have the owner's connection closed by making their own the same size.
   */
  private final class Holder extends MemoryBudget.Holder {
    @Override
    protected int group() {
      User as = user;
      return as == null ? 0 : as.hostOwner() ? 2 : 1;
    }

    @Override
    protected void shed() {
      server.statistics().dropped.increment();
      drop(server.memory().exceeded().getMessage() + ", and it was among those that held most");
    }
  }
}
