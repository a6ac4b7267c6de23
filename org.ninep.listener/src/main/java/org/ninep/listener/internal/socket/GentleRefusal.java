package org.ninep.listener.internal.socket;

import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.ReferenceCountUtil;
import java.util.concurrent.TimeUnit;

/**
 * Keeps a socket open for a moment after its TLS handshake has failed. A client that is still
 * writing would otherwise see a broken pipe, and never read the alert that says why. It stands
 * between the socket and the {@link SslHandler}, and belongs to the channel's event loop.
 */
final class GentleRefusal extends ChannelDuplexHandler {
  private static final long MILLIS = 1000;

  private final SslHandler tls;

  GentleRefusal(SslHandler tls) {
    this.tls = tls;
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object bytes) {
    if (hasFailed()) {
      ReferenceCountUtil.release(bytes);
    } else {
      context.fireChannelRead(bytes);
    }
  }

  @Override
  public void close(ChannelHandlerContext context, ChannelPromise promise) {
    if (hasFailed() && context.channel().isActive()) {
      Runnable close =
          () -> {
            var unused = context.close(promise);
          };
      var unused = context.executor().schedule(close, MILLIS, TimeUnit.MILLISECONDS);
    } else {
      var unused = context.close(promise);
    }
  }

  private boolean hasFailed() {
    return tls.handshakeFuture().cause() != null;
  }
}
