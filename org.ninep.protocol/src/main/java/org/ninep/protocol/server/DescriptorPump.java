package org.ninep.protocol.server;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.message.Decoder;
import org.ninep.protocol.message.Dialect;
import org.ninep.protocol.message.Encoder;
import org.ninep.protocol.message.Fcall;
import org.ninep.protocol.message.Rmessage;
import org.ninep.protocol.message.Rmessage.Rerror;
import org.ninep.protocol.message.Rmessage.Rread;
import org.ninep.protocol.message.Tmessage;
import org.ninep.protocol.message.Tmessage.Tclunk;
import org.ninep.protocol.message.Tmessage.Tread;
import org.ninep.protocol.message.Tmessage.Twrite;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.tree.Handle;
import org.ninep.protocol.tree.Node;
import org.ninep.protocol.tree.Read;
import org.ninep.protocol.tree.Write;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Copies between an open file and the pipe of a Topenfd, in one direction.
 *
 * <p>It is the only client of a session of its own, whose one fid is the file, and has one request
 * under way at a time. So the limits, and a tree that leaves, treat it as any other connection. It
 * belongs to the descriptor's thread.
 */
final class DescriptorPump implements Descriptor.Listener, Transport {
  static final int FID = 0;
  static final int MSIZE = (16 << 10) + Fcall.IOHDRSZ;

  private static final Logger LOG = LoggerFactory.getLogger(DescriptorPump.class);
  private static final int CHUNK = MSIZE - Fcall.IOHDRSZ;
  private static final int TRANSFER_TAG = 0;
  private static final int CLUNK_TAG = 1;

  private final SessionParameters parameters;
  private @Nullable Descriptor descriptor;
  private @Nullable Session session;
  private boolean writes;
  private ByteBuffer unwritten = ByteBuffer.allocate(0);
  private int undrained;
  private long offset;
  private boolean busy;
  private boolean failed;
  private boolean ended;
  private boolean finishing;

  /** How much of the last write the handle took, or 0 if it never got there. */
  private volatile int taken;

  DescriptorPump(SessionParameters parameters) {
    this.parameters = parameters;
  }

  /** Takes over a pipe and a file, and closes both when either ends. */
  void start(Descriptor pipe, OpenFile file) {
    descriptor = pipe;
    writes = file.mode().writes();
    OpenFile cut = new OpenFile(file.place(), file.user(), file.mode(), new Cutter(file.handle()));
    session = parameters.server().adopt(parameters.peer(), parameters.tree(), this, cut);
    next();
  }

  @Override
  public void received(ByteBuffer bytes) {
    if (writes && !finishing) {
      unwritten =
          ByteBuffer.allocate(unwritten.remaining() + bytes.remaining())
              .put(unwritten)
              .put(bytes)
              .flip();
      next();
    }
  }

  @Override
  public void drained() {
    undrained = 0;
    next();
  }

  @Override
  public void ended() {
    ended = true;
    next();
  }

  private void next() {
    if (descriptor == null || finishing) {
      return;
    }
    if (ended && !unwritten.hasRemaining()) {
      finishing = true;
      request(new Tclunk(CLUNK_TAG, FID));
    } else if (writes) {
      descriptor.setReading(!unwritten.hasRemaining());
      if (!busy && unwritten.hasRemaining()) {
        taken = 0;
        int count = Math.min(CHUNK, unwritten.remaining());
        request(
            new Twrite(TRANSFER_TAG, FID, offset, unwritten.slice(unwritten.position(), count)));
      }
    } else if (!busy && undrained == 0) {
      request(new Tread(TRANSFER_TAG, FID, offset, CHUNK));
    }
  }

  private void request(Tmessage request) {
    busy = true;
    ByteBuffer frame = Encoder.frame(request, Dialect.PLAN9);
    execute(() -> requireNonNull(session).receive(frame));
  }

  @Override
  public void send(ByteBuffer frame) {
    Rmessage reply;
    try {
      reply = Decoder.reply(frame, Dialect.PLAN9);
    } catch (NinepException e) {
      throw new IllegalStateException("the session's own reply is malformed", e);
    }
    if (reply.tag() == CLUNK_TAG) {
      requireNonNull(session).drop("the descriptor was closed");
    } else if (!finishing) {
      busy = false;
      if (writes) {
        written(reply);
      } else {
        read(reply);
      }
      next();
    }
  }

  /** A pipe cannot report an error, and one message that no rule takes should not close it. */
  private void written(Rmessage reply) {
    if (reply instanceof Rerror error && !failed) {
      failed = true;
      LOG.warn("a write through a descriptor failed: {}", Printable.escape(error.ename()));
    }
    ended |= taken == 0;
    offset += taken;
    unwritten.position(taken == 0 ? unwritten.limit() : unwritten.position() + taken);
    if (!unwritten.hasRemaining()) {
      unwritten = ByteBuffer.allocate(0);
    }
  }

  /** One error may only mark a gap in a stream of events. A second is the end. */
  private void read(Rmessage reply) {
    if (reply instanceof Rread read && read.data().hasRemaining()) {
      failed = false;
      undrained = read.data().remaining();
      offset += undrained;
      requireNonNull(descriptor).write(read.data());
    } else {
      ended |= failed || reply instanceof Rread;
      failed = true;
    }
  }

  @Override
  public void execute(Runnable task) {
    requireNonNull(descriptor).execute(task);
  }

  @Override
  public void flush() {}

  /** This puts the bytes in hand on the session's account, but must never make it wait for them. */
  @Override
  public long unsent() {
    return Math.min(
        (long) undrained + unwritten.capacity(), parameters.server().limit(Limit.BACKLOG) - 1);
  }

  @Override
  public void setReading(boolean reading) {}

  @Override
  public void close(String reason) {
    finishing = true;
    unwritten = ByteBuffer.allocate(0);
    requireNonNull(descriptor).close();
  }

  /** Lets a handle say where each write ends, since the pipe has run them together. */
  private final class Cutter implements Handle {
    private final Handle handle;

    Cutter(Handle handle) {
      this.handle = handle;
    }

    @Override
    public void write(Write request) throws IOException {
      byte[] stream = request.data();
      taken = Math.max(1, Math.min(handle.nextWriteLength(stream), stream.length));
      ((Transfer.Writing) request).shorten(taken);
      handle.write(request);
    }

    @Override
    public void read(Read request) throws IOException {
      handle.read(request);
    }

    @Override
    public Optional<Node> became() {
      return handle.became();
    }

    @Override
    public CompletionStage<?> close(boolean clunked) throws IOException {
      return handle.close(clunked);
    }
  }
}
