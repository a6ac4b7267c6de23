package org.ninep.listener.internal.socket;

import io.netty.channel.Channel;
import io.netty.channel.ChannelConfig;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.socket.nio.NioChannelOption;
import io.netty.handler.ssl.SslHandler;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.attribute.UserPrincipal;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import javax.net.ssl.SSLEngine;
import jdk.net.ExtendedSocketOptions;
import org.jspecify.annotations.Nullable;
import org.ninep.listener.internal.tls.ServerTls;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.server.Peer;
import org.ninep.protocol.server.Server;
import org.ninep.protocol.server.Session;
import org.ninep.protocol.server.Transport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Prepares each connection of one listening socket, and says who is at its other end. */
final class Acceptor extends ChannelInboundHandlerAdapter {
  private static final Logger LOG = LoggerFactory.getLogger(Acceptor.class);
  private static final int KEEP_ALIVE_PROBES = 3;

  private final Server server;
  private final Endpoint endpoint;
  private final Admission admission;

  /** Who made the socket. It is remembered, since the file could be swapped for another's. */
  private @Nullable UserPrincipal owner;

  Acceptor(Server server, Endpoint endpoint, Admission admission) {
    this.server = server;
    this.endpoint = endpoint;
    this.admission = admission;
  }

  @Override
  public void channelActive(ChannelHandlerContext context) throws IOException {
    if (endpoint instanceof Endpoint.Unix unix) {
      owner = Files.getOwner(unix.path());
    }
    context.fireChannelActive();
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object accepted) {
    Channel channel = (Channel) accepted;
    try {
      if (endpoint instanceof Endpoint.Unix unix) {
        prepare(channel, unix);
      } else {
        prepare(channel, (Endpoint.Inet) endpoint);
      }
    } catch (RuntimeException e) {
      LOG.debug("a connection to {} ended at once", endpoint, e);
      discard(channel);
      return;
    }
    if (admission.isOverrun()) {
      discard(channel);
    } else {
      context.fireChannelRead(channel);
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    LOG.warn("{} cannot accept: {}", endpoint, cause.getMessage());
    context.channel().config().setAutoRead(false);
    var unused =
        context
            .executor()
            .schedule(() -> context.channel().config().setAutoRead(true), 1, TimeUnit.SECONDS);
  }

  private void prepare(Channel channel, Endpoint.Unix unix) {
    UserPrincipal user =
        channel.config().getOption(NioChannelOption.of(ExtendedSocketOptions.SO_PEERCRED)).user();
    boolean isOwner = user.equals(owner);
    Peer peer = isOwner ? Peer.owner() : Peer.login(user.getName());
    add(
        channel,
        transport -> server.open(peer, unix.tree(), transport),
        admission.admit(channel, isOwner, false));
  }

  private void prepare(Channel channel, Endpoint.Inet inet) {
    Policy policy = admission.policy();
    InetAddress from = ((InetSocketAddress) channel.remoteAddress()).getAddress();
    ChannelConfig options = channel.config();
    options.setOption(ChannelOption.SO_KEEPALIVE, true);
    options.setOption(
        NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPIDLE), policy.keepAliveSeconds());
    options.setOption(
        NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPINTERVAL),
        Math.max(1, policy.keepAliveSeconds() / KEEP_ALIVE_PROBES));
    options.setOption(NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPCOUNT), KEEP_ALIVE_PROBES);
    Peer unproved =
        inet.hasLogin()
            ? Peer.challenged(inet.network(), Policy.source(from))
            : policy.unproved(from, !inet.tls());
    Optional<NinepException> refusal = admission.admit(channel, false, inet.tls());
    if (inet.tls()) {
      ServerTls tls = admission.tls();
      SSLEngine engine = tls.newEngine();
      SslHandler handler = new SslHandler(engine, admission.handshakes());
      channel.pipeline().addLast(new GentleRefusal(handler), handler);
      add(channel, transport -> openSecured(tls, engine, from, unproved, transport), refusal);
    } else {
      add(channel, transport -> server.open(unproved, inet.tree(), transport), refusal);
    }
  }

  private Session openSecured(
      ServerTls tls, SSLEngine engine, InetAddress from, Peer unproved, Transport transport) {
    String source = Policy.source(from);
    try {
      Peer peer = tls.clientName(engine).map(name -> Peer.proved(name, source)).orElse(unproved);
      return server.open(peer, endpoint.tree(), transport);
    } catch (NinepException e) {
      Session session = server.open(Peer.stranger(source), endpoint.tree(), transport);
      session.turnAway(e);
      return session;
    }
  }

  private void add(
      Channel channel, Function<Transport, Session> open, Optional<NinepException> refusal) {
    int seconds = refusal.isPresent() ? 2 : admission.policy().attachSeconds();
    Function<Transport, Session> start =
        open.andThen(
            session -> {
              refusal.ifPresent(session::turnAway);
              return session;
            });
    boolean speaksFirst = endpoint instanceof Endpoint.Inet inet && inet.hasLogin();
    channel.pipeline().addLast(new Connection(channel, start, speaksFirst, seconds, admission));
  }

  private void discard(Channel channel) {
    admission.release(channel);
    channel.unsafe().closeForcibly();
  }
}
