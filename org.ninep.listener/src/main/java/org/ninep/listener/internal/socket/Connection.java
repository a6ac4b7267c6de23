package org.ninep.listener.internal.socket;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.nio.NioDomainSocketChannel;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import org.ninep.listener.internal.tls.ServerTls;
import org.ninep.protocol.server.Descriptor;
import org.ninep.protocol.server.Session;
import org.ninep.protocol.server.Transport;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.support.Threads;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Carries one session's bytes over a Netty channel. It belongs to the channel's event loop. */
final class Connection extends ChannelInboundHandlerAdapter implements Transport {
  private static final Logger LOG = LoggerFactory.getLogger(Connection.class);
  private static final int BATCH_BYTES = 64 << 10;

  private final Channel channel;
  private final Function<Transport, Session> open;
  private final int attachSeconds;
  private final boolean speaksFirst;
  private final Admission admission;

  /**
   * Unless it speaks first, it is started by the first bytes, by which time a TLS peer has shown
   * its certificate.
   */
  private @Nullable Session session;

  private @Nullable Future<?> deadline;
  private @Nullable ByteBuf batch;
  private int lastBatch;
  private long unsent;

  Connection(
      Channel channel,
      Function<Transport, Session> open,
      boolean speaksFirst,
      int attachSeconds,
      Admission admission) {
    this.channel = channel;
    this.open = open;
    this.speaksFirst = speaksFirst;
    this.attachSeconds = attachSeconds;
    this.admission = admission;
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    deadline = context.executor().schedule(this::checkAttached, attachSeconds, TimeUnit.SECONDS);
    if (speaksFirst) {
      session = open.apply(this);
    }
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    ByteBuf bytes = (ByteBuf) message;
    try {
      if (session == null) {
        session = open.apply(this);
      }
      session.receive(bytes.nioBuffer());
    } finally {
      bytes.release();
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    if (deadline != null) {
      deadline.cancel(false);
    }
    if (session != null) {
      session.close();
    }
    if (batch != null) {
      batch.release();
      batch = null;
    }
    admission.release(channel);
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (cause.getCause() instanceof SSLException refusal) {
      LOG.warn(
          "{} failed TLS: {}",
          channel.remoteAddress(),
          Printable.excerpt(ServerTls.explain(refusal)));
    } else if (!(cause instanceof IOException)) {
      LOG.warn("a connection failed", cause);
    }
    var unused = channel.close();
  }

  @Override
  public void execute(Runnable task) {
    try {
      channel.eventLoop().execute(task);
    } catch (RejectedExecutionException stopped) {
      Threads.start("late", () -> runLate(task));
    }
  }

  /** A tree answered after the listener stopped, and its handle must still be closed. */
  private synchronized void runLate(Runnable task) {
    channel.eventLoop().terminationFuture().awaitUninterruptibly();
    task.run();
  }

  @Override
  public void send(ByteBuffer frame) {
    unsent += frame.remaining();
    if (batch != null && batch.readableBytes() + frame.remaining() > BATCH_BYTES) {
      write();
    }
    if (batch == null) {
      batch = channel.alloc().ioBuffer(Math.max(frame.remaining(), lastBatch));
    }
    batch.writeBytes(frame);
  }

  @Override
  public void flush() {
    write();
    channel.flush();
  }

  @Override
  public long unsent() {
    return unsent;
  }

  @Override
  public void setReading(boolean reading) {
    channel.config().setAutoRead(reading);
  }

  @Override
  public CompletionStage<Descriptor> openDescriptor(Descriptor.Listener listener) {
    return channel instanceof NioDomainSocketChannel
        ? admission.openDescriptor(channel, this, listener)
        : Transport.super.openDescriptor(listener);
  }

  @Override
  public void close(String reason) {
    LOG.info("closed a connection from {}: {}", peer(), Printable.escape(reason));
    var unused = channel.close();
  }

  private String peer() {
    return channel.remoteAddress() instanceof InetSocketAddress at
        ? at.getAddress().getHostAddress()
        : "this host";
  }

  private void write() {
    ByteBuf bytes = batch;
    if (bytes == null) {
      return;
    }
    batch = null;
    int size = bytes.readableBytes();
    lastBatch = Math.min(size, BATCH_BYTES);
    var unused = channel.write(bytes).addListener(done -> left(size));
  }

  private void left(int size) {
    unsent -= size;
    if (session != null) {
      session.sent();
    }
  }

  private void checkAttached() {
    if (session == null || !session.isAttached()) {
      close("over the limit of " + attachSeconds + " seconds to attach");
    }
  }
}
