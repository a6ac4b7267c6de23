package org.ninep.listener.internal.descriptor;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import org.ninep.protocol.server.Descriptor;
import org.ninep.protocol.server.Transport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The server's end of a {@link SocketPair}. It belongs to the event loop of its carrier. */
final class SocketDescriptor extends ChannelInboundHandlerAdapter implements Descriptor {
  private static final Logger LOG = LoggerFactory.getLogger(SocketDescriptor.class);

  private final Channel carrier;
  private final Transport transport;
  private final DescriptorSender sender;
  private final Channel near;
  private final SocketChannel far;
  private final Listener listener;
  private final Descriptors.Quota quota;
  private boolean passed;
  private boolean passing;

  SocketDescriptor(
      Channel carrier,
      Transport transport,
      DescriptorSender sender,
      Channel near,
      SocketChannel far,
      Listener listener,
      Descriptors.Quota quota) {
    this.carrier = carrier;
    this.transport = transport;
    this.sender = sender;
    this.near = near;
    this.far = far;
    this.listener = listener;
    this.quota = quota;
  }

  @Override
  public void execute(Runnable task) {
    transport.execute(task);
  }

  @Override
  public void pass(ByteBuffer frame) {
    passed = true;
    passing = true;
    transport.send(frame);
    transport.flush();
    if (carrier.isActive() && carrier.pipeline().get(PassingHandler.class) == null) {
      carrier.pipeline().addFirst(new PassingHandler(sender));
    }
    var unused =
        carrier
            .write(far)
            .addListener(
                sent -> {
                  passing = false;
                  closeFarEnd();
                  releaseIfOver();
                });
  }

  @Override
  public void write(ByteBuffer data) {
    ByteBuf copy = near.alloc().ioBuffer(data.remaining()).writeBytes(data);
    var unused =
        near.writeAndFlush(copy)
            .addListener(
                sent -> {
                  if (sent.isSuccess()) {
                    execute(listener::drained);
                  } else {
                    close();
                  }
                });
  }

  @Override
  public void setReading(boolean reading) {
    near.config().setAutoRead(reading);
  }

  @Override
  public void close() {
    if (near.isOpen()) {
      var unused = near.close();
    }
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    ByteBuf bytes = (ByteBuf) message;
    try {
      listener.received(bytes.nioBuffer());
    } finally {
      bytes.release();
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    if (!passed) {
      closeFarEnd();
    }
    releaseIfOver();
    listener.ended();
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (!(cause instanceof IOException)) {
      LOG.warn("a descriptor failed", cause);
    }
    close();
  }

  /** Undoes a descriptor whose channel was never registered. */
  void discard() {
    near.unsafe().closeForcibly();
    closeFarEnd();
    quota.release(near);
  }

  /** An end that still waits to be passed is an open file too. */
  private void releaseIfOver() {
    if (!passing && !near.isOpen()) {
      quota.release(near);
    }
  }

  private void closeFarEnd() {
    try {
      far.close();
    } catch (IOException e) {
      LOG.debug("a descriptor did not close", e);
    }
  }
}
