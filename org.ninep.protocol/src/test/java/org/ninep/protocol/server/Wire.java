package org.ninep.protocol.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.message.Decoder;
import org.ninep.protocol.message.Dialect;
import org.ninep.protocol.message.Encoder;
import org.ninep.protocol.message.Fcall;
import org.ninep.protocol.message.Rmessage;
import org.ninep.protocol.message.Rmessage.Rattach;
import org.ninep.protocol.message.Rmessage.Rerror;
import org.ninep.protocol.message.Rmessage.Ropen;
import org.ninep.protocol.message.Rmessage.Rread;
import org.ninep.protocol.message.Tmessage;
import org.ninep.protocol.message.Tmessage.Tattach;
import org.ninep.protocol.message.Tmessage.Topen;
import org.ninep.protocol.message.Tmessage.Tversion;
import org.ninep.protocol.message.Tmessage.Twalk;

/** A session with no socket and no thread: the test is the client, and the session's thread too. */
final class Wire implements Transport {
  final Session session;
  final List<Rmessage> replies = new ArrayList<>();
  final BlockingQueue<Runnable> tasks = new LinkedBlockingQueue<>();
  Dialect dialect = Dialect.PLAN9;

  /** Takes the bytes that the session sends, for a test that reads them itself. */
  Consumer<ByteBuffer> raw;

  Function<Descriptor.Listener, Descriptor> pipes;
  boolean deaf;
  boolean reading = true;
  long unsent;
  int flushes;
  String closedFor;

  Wire(Server server, Peer peer, String tree) {
    session = server.open(peer, tree, this);
  }

  /** Returns a session whose fid 0 is the root of a tree. */
  static Wire attached(Server server, String tree) {
    Wire wire = new Wire(server, Peer.owner(), "");
    wire.call(new Tversion(Fcall.NOTAG, 8192, "9P2000"));
    assertThat(wire.call(new Tattach(0, 0, Fcall.NONE, "glenda", tree, Fcall.NONE)))
        .isInstanceOf(Rattach.class);
    return wire;
  }

  /** Sends requests in one burst. */
  void post(Tmessage... requests) {
    List<ByteBuffer> frames =
        Stream.of(requests).map(request -> Encoder.frame(request, dialect)).toList();
    ByteBuffer burst = ByteBuffer.allocate(frames.stream().mapToInt(ByteBuffer::remaining).sum());
    frames.forEach(burst::put);
    session.receive(burst.flip());
    settle();
  }

  Rmessage call(Tmessage request) {
    post(request);
    return await(request.tag());
  }

  void open(int fid, String name, OpenMode mode) {
    call(new Twalk(0, 0, fid, List.of(name)));
    assertThat(call(new Topen(0, fid, mode))).isInstanceOf(Ropen.class);
  }

  Rmessage await(int tag) {
    until(() -> tags().contains(tag));
    return replies.remove(tags().indexOf(tag));
  }

  /** Does the session's work until something holds, which other threads may have to bring about. */
  void until(BooleanSupplier condition) {
    try {
      while (!condition.getAsBoolean()) {
        requireNonNull(tasks.poll(30, TimeUnit.SECONDS), "nothing more happened").run();
      }
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  void settle() {
    until(tasks::isEmpty);
  }

  List<Integer> tags() {
    return replies.stream().map(Rmessage::tag).toList();
  }

  static String text(Rmessage reply) {
    return reply instanceof Rerror error
        ? "error: " + error.ename()
        : UTF_8.decode(((Rread) reply).data().duplicate()).toString();
  }

  static ByteBuffer bytes(String text) {
    return ByteBuffer.wrap(text.getBytes(UTF_8));
  }

  @Override
  public void execute(Runnable task) {
    tasks.add(task);
  }

  @Override
  public void send(ByteBuffer frame) {
    unsent += deaf ? frame.remaining() : 0;
    if (raw != null) {
      raw.accept(frame);
      return;
    }
    try {
      replies.add(Decoder.reply(frame, dialect));
    } catch (NinepException e) {
      throw new AssertionError(e);
    }
  }

  @Override
  public CompletionStage<Descriptor> openDescriptor(Descriptor.Listener listener) {
    return pipes == null
        ? Transport.super.openDescriptor(listener)
        : CompletableFuture.completedStage(pipes.apply(listener));
  }

  @Override
  public void flush() {
    flushes++;
  }

  @Override
  public long unsent() {
    return unsent;
  }

  @Override
  public void setReading(boolean reading) {
    this.reading = reading;
  }

  @Override
  public void close(String reason) {
    closedFor = reason;
  }
}
