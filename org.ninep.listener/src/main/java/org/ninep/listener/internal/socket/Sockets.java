package org.ninep.listener.internal.socket;

import static java.util.Objects.requireNonNull;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.ServerChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerDomainSocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.net.UnknownHostException;
import java.nio.channels.spi.SelectorProvider;
import java.nio.file.Files;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.ninep.listener.internal.tls.ServerTls;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.server.Server;
import org.ninep.protocol.support.socket.SocketFile;

/**
 * The listening sockets, and the threads that serve their connections. One thread at a time changes
 * them; any may ask for their addresses.
 */
public final class Sockets implements AutoCloseable {
  private final Server server;

  /** Accepting has a thread of its own, since finding a peer's login name may ask a directory. */
  private final EventLoopGroup acceptor;

  private final EventLoopGroup io;
  private final Admission admission;
  private final Map<Endpoint, Channel> bound = new LinkedHashMap<>();
  private volatile List<String> addresses = List.of();

  /** Makes none yet. With 0 threads there is one to every two cores. */
  public Sockets(Server server, int threads, Duration linger) {
    int count = threads > 0 ? threads : Math.max(1, Runtime.getRuntime().availableProcessors() / 2);
    this.server = server;
    this.acceptor =
        new MultiThreadIoEventLoopGroup(
            1, new DefaultThreadFactory("ninep-accept", true), NioIoHandler.newFactory());
    this.io =
        new MultiThreadIoEventLoopGroup(
            count,
            new DefaultThreadFactory("ninep-io", true),
            NioIoHandler.newFactory(
                SelectorProvider.provider(),
                () -> new Lingering(linger.toNanos(), System::nanoTime)));
    this.admission = new Admission();
  }

  /**
   * Listens at these endpoints and no others, or throws and leaves all as it was. Connections that
   * are open stay open.
   */
  public void listen(List<Endpoint> endpoints, Policy policy, Optional<Supplier<ServerTls>> tls)
      throws IOException {
    if (tls.isEmpty()
        && endpoints.stream().anyMatch(e -> e instanceof Endpoint.Inet inet && inet.tls())) {
      throw new NinepException(
          "a tls address needs a certificate and a key: set tls-cert and tls-key");
    }
    List<Endpoint> before = List.copyOf(bound.keySet());
    try {
      rebind(endpoints);
      admission.setPolicy(policy, tls);
    } catch (IOException e) {
      rebind(before);
      throw e;
    } finally {
      addresses = bound.entrySet().stream().map(Sockets::address).toList();
      bound.values().forEach(channel -> channel.config().setAutoRead(true));
    }
  }

  /** Returns where it listens, as dial strings. */
  public List<String> addresses() {
    return addresses;
  }

  /** Closes every socket and connection, and waits for the threads to end. */
  @Override
  public void close() {
    bound.values().forEach(channel -> channel.close().awaitUninterruptibly());
    bound.clear();
    admission.close();
    acceptor.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly();
    io.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly();
  }

  /** Old sockets go first, since a new one may want the same port on another interface. */
  private void rebind(List<Endpoint> endpoints) throws IOException {
    for (Endpoint old : List.copyOf(bound.keySet())) {
      if (!endpoints.contains(old)) {
        requireNonNull(bound.remove(old)).close().awaitUninterruptibly();
      }
    }
    for (Endpoint endpoint : endpoints) {
      try {
        if (!bound.containsKey(endpoint)) {
          bind(endpoint);
        }
      } catch (UnknownHostException e) {
        throw new NinepException(endpoint + ": unknown host");
      } catch (IOException e) {
        throw new NinepException(endpoint + ": " + e.getMessage());
      }
    }
  }

  private void bind(Endpoint endpoint) throws IOException {
    ServerBootstrap bootstrap =
        new ServerBootstrap()
            .group(acceptor, io)
            .option(ChannelOption.AUTO_READ, false)
            .option(ChannelOption.SO_BACKLOG, 4096)
            .handler(new Acceptor(server, endpoint, admission))
            .childHandler(new Registered());
    SocketAddress address;
    if (endpoint instanceof Endpoint.Unix unix) {
      SocketFile.reclaim(unix.path());
      address = UnixDomainSocketAddress.of(unix.path());
      bootstrap.channelFactory((ChannelFactory<ServerChannel>) NioServerDomainSocketChannel::new);
    } else {
      Endpoint.Inet inet = (Endpoint.Inet) endpoint;
      address =
          inet.host().equals("*")
              ? new InetSocketAddress(inet.port())
              : new InetSocketAddress(InetAddress.getByName(inet.host()), inet.port());
      bootstrap.channelFactory((ChannelFactory<ServerChannel>) NioServerSocketChannel::new);
    }
    ChannelFuture binding = bootstrap.bind(address).awaitUninterruptibly();
    if (!binding.isSuccess()) {
      throw NinepException.from(binding.cause());
    }
    bound.put(endpoint, binding.channel());
    if (endpoint instanceof Endpoint.Unix unix) {
      Files.setPosixFilePermissions(
          unix.path(), PosixFilePermissions.fromString(unix.posted() ? "rw-------" : "rw-rw-rw-"));
    }
  }

  private static String address(Map.Entry<Endpoint, Channel> socket) {
    if (socket.getKey() instanceof Endpoint.Inet inet
        && socket.getValue().localAddress() instanceof InetSocketAddress at) {
      return new Endpoint.Inet(inet.network(), inet.host(), at.getPort(), inet.tree()).toString();
    }
    return socket.getKey().toString();
  }

  /**
   * A bootstrap insists on a handler for new connections, but {@link Acceptor} has added theirs.
   */
  private static final class Registered extends ChannelInitializer<Channel> {
    @Override
    protected void initChannel(Channel channel) {}
  }
}
