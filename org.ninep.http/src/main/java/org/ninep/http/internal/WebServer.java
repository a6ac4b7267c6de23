package org.ninep.http.internal;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.stream.ChunkedWriteHandler;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.TimeUnit;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Threads;

/** The listening socket. It has an I/O thread of its own, so HTTP never delays a 9P client. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing can be done about a close that fails.
final class WebServer implements AutoCloseable {
  /** How many connections past the limit are told so. Any more are closed without a word. */
  private static final int MOST_REFUSED = 16;

  private final EventLoopGroup loop =
      new MultiThreadIoEventLoopGroup(1, Threads.named("http"), NioIoHandler.newFactory());
  private final ChannelGroup connections = new DefaultChannelGroup(loop.next());
  private final HttpSettings settings;
  private final Site site;
  private final InetSocketAddress address;

  WebServer(HttpSettings settings, Backends backends) throws IOException {
    this.settings = settings;
    this.site = new Site(settings, backends, loop.next());
    ChannelFuture bound =
        new ServerBootstrap()
            .group(loop)
            .channel(NioServerSocketChannel.class)
            .childOption(ChannelOption.ALLOW_HALF_CLOSURE, true)
            .childHandler(
                new ChannelInitializer<Channel>() {
                  @Override
                  protected void initChannel(Channel channel) {
                    prepare(channel);
                  }
                })
            .bind(settings.address())
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      close();
      throw new NinepException(
          "cannot serve HTTP on "
              + NetUtil.toSocketAddressString(settings.address())
              + ": "
              + bound.cause().getMessage());
    }
    int port = ((InetSocketAddress) bound.channel().localAddress()).getPort();
    this.address = new InetSocketAddress(settings.address().getAddress(), port);
  }

  String url() {
    return "http://" + NetUtil.toSocketAddressString(address) + "/";
  }

  private void prepare(Channel channel) {
    int excess = connections.size() - settings.connections();
    if (excess >= MOST_REFUSED) {
      channel.close();
      return;
    }
    connections.add(channel);
    HttpDecoderConfig limits =
        new HttpDecoderConfig()
            .setMaxInitialLineLength(settings.requestBytes())
            .setMaxHeaderSize(settings.requestBytes());
    RequestHandler.Router router = excess < 0 ? site : this::refuse;
    channel
        .pipeline()
        .addLast(
            new HttpServerCodec(limits),
            new ChunkedWriteHandler(),
            new RequestHandler(settings, router, new Response(channel, settings.timeout())));
  }

  private void refuse(Request request, Response response) throws HttpFailure {
    throw new HttpFailure(
        HttpResponseStatus.SERVICE_UNAVAILABLE,
        "over the limit of " + settings.connections() + " connections (max.connections)");
  }

  @Override
  public void close() {
    loop.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
    site.close();
  }
}
