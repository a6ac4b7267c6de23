package org.ninep.listener.internal.descriptor;

import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import io.netty.channel.nio.AbstractNioChannel;
import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.SocketChannel;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.TimeUnit;

/**
 * Lets a {@link SocketChannel} be written to a connection, in order with the bytes around it. The
 * descriptor does not go through Netty's buffer, so it waits until that is empty, and later writes
 * wait for it. The handler belongs to the connection's event loop.
 */
final class PassingHandler extends ChannelOutboundHandlerAdapter {
  private static final long RETRY_MILLIS = 20;

  private record Write(Object message, ChannelPromise promise) {}

  private final DescriptorSender sender;
  private final Queue<Write> waiting = new ArrayDeque<>();
  private boolean passing;

  PassingHandler(DescriptorSender sender) {
    this.sender = sender;
  }

  @Override
  public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
    waiting.add(new Write(message, promise));
    advance(context);
  }

  private void advance(ChannelHandlerContext context) {
    while (!passing && !waiting.isEmpty()) {
      Write next = waiting.remove();
      if (next.message() instanceof SocketChannel passed) {
        passing = true;
        var unused =
            context
                .writeAndFlush(Unpooled.EMPTY_BUFFER)
                .addListener(drained -> later(context, passed, next.promise(), 0));
      } else {
        var unused = context.write(next.message(), next.promise());
      }
    }
  }

  private void later(
      ChannelHandlerContext context, SocketChannel passed, ChannelPromise promise, long millis) {
    if (context.channel().isActive()) {
      Runnable attempt = () -> pass(context, passed, promise);
      var unused = context.executor().schedule(attempt, millis, TimeUnit.MILLISECONDS);
    } else {
      pass(context, passed, promise);
    }
  }

  private void pass(ChannelHandlerContext context, SocketChannel passed, ChannelPromise promise) {
    try {
      if (!context.channel().isActive()) {
        throw new ClosedChannelException();
      } else if (!sender.send(
          ((AbstractNioChannel.NioUnsafe) context.channel().unsafe()).ch(), passed)) {
        later(context, passed, promise, RETRY_MILLIS);
        return;
      }
      promise.trySuccess();
    } catch (IOException e) {
      // The client has been promised a descriptor, and would wait for it for ever.
      promise.tryFailure(e);
      var unused = context.close();
    }
    passing = false;
    advance(context);
    context.flush();
  }
}
