package org.ninep.listener.internal.socket;

import static java.util.Objects.requireNonNull;

import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ninep.listener.internal.descriptor.Descriptors;
import org.ninep.listener.internal.tls.ServerTls;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.server.Descriptor;
import org.ninep.protocol.server.Transport;
import org.ninep.protocol.support.Workers;

/**
 * The policy in force, and the connections that count against its limits. Any thread may use it.
 */
final class Admission implements AutoCloseable {
  /** How many connections past the limit are kept long enough to be told why they are refused. */
  private static final int WAITING_ROOM = 256;

  private final Set<Channel> owners = ConcurrentHashMap.newKeySet();
  private final Set<Channel> others = ConcurrentHashMap.newKeySet();
  private final Set<Channel> secured = ConcurrentHashMap.newKeySet();
  private final Set<Channel> refused = ConcurrentHashMap.newKeySet();
  private final Workers handshakes = new Workers("tls", 2);
  private final Descriptors descriptors = new Descriptors();
  private volatile @Nullable Policy policy;
  private volatile Optional<Supplier<ServerTls>> tls = Optional.empty();

  Policy policy() {
    return requireNonNull(policy);
  }

  /** Returns the certificates as they now are. A TLS endpoint is never without them. */
  ServerTls tls() {
    return tls.orElseThrow().get();
  }

  void setPolicy(Policy policy, Optional<Supplier<ServerTls>> tls) {
    this.tls = tls;
    this.policy = policy;
  }

  /** Returns where the arithmetic of TLS handshakes is done. */
  Executor handshakes() {
    return handshakes::executeAlways;
  }

  /**
   * Counts a connection until it closes, or returns the limit that it is past. The owner's are
   * counted apart, so that a crowd on the network cannot lock the owner out.
   */
  synchronized Optional<NinepException> admit(Channel channel, boolean owner, boolean tls) {
    Policy limits = policy();
    Set<Channel> pool = owner ? owners : others;
    if (pool.size() >= limits.maxConnections()) {
      refused.add(channel);
      return Optional.of(NinepException.overLimit("connections", limits.maxConnections()));
    }
    if (tls && secured.size() >= limits.maxTlsConnections()) {
      refused.add(channel);
      return Optional.of(NinepException.overLimit("TLS connections", limits.maxTlsConnections()));
    }
    pool.add(channel);
    if (tls) {
      secured.add(channel);
    }
    return Optional.empty();
  }

  /** Makes a descriptor for a connection's Topenfd, which counts as one more connection. */
  CompletionStage<Descriptor> openDescriptor(
      Channel carrier, Transport transport, Descriptor.Listener listener) {
    boolean owner = owners.contains(carrier);
    Descriptors.Quota quota =
        new Descriptors.Quota() {
          @Override
          public void take(Channel channel) throws NinepException {
            Optional<NinepException> refusal = admit(channel, owner, false);
            if (refusal.isPresent()) {
              throw refusal.get();
            }
          }

          @Override
          public void release(Channel channel) {
            Admission.this.release(channel);
          }
        };
    return descriptors.open(carrier, transport, listener, quota);
  }

  boolean isOverrun() {
    return refused.size() > WAITING_ROOM;
  }

  void release(Channel channel) {
    List.of(owners, others, secured, refused).forEach(pool -> pool.remove(channel));
  }

  @Override
  public void close() {
    descriptors.close();
    Stream.of(owners, others, refused)
        .flatMap(Set::stream)
        .filter(Channel::isRegistered)
        .map(Channel::close)
        .toList()
        .forEach(ChannelFuture::awaitUninterruptibly);
    handshakes.close();
  }
}
