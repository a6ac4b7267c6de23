package org.ninep.listener.internal.descriptor;

import io.netty.channel.Channel;
import io.netty.channel.socket.nio.NioDomainSocketChannel;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.server.Descriptor;
import org.ninep.protocol.server.Transport;
import org.ninep.protocol.support.Workers;

/**
 * Makes descriptors, away from the I/O threads, since that touches files. Any thread may use it.
 */
public final class Descriptors implements AutoCloseable {
  /** Counts channels against the limit on connections. */
  public interface Quota {
    /** Counts a channel, or throws the limit that it is past. */
    void take(Channel channel) throws NinepException;

    /** Stops counting a channel. This may be repeated. */
    void release(Channel channel);
  }

  private final Workers workers = new Workers("openfd", 2);
  private volatile @Nullable DescriptorSender sender;

  /** Makes a descriptor that a transport will pass over its channel, a Unix socket. */
  public CompletionStage<Descriptor> open(
      Channel carrier, Transport transport, Descriptor.Listener listener, Quota quota) {
    CompletableFuture<Descriptor> made = new CompletableFuture<>();
    try {
      workers.execute(
          () -> {
            try {
              make(carrier, transport, listener, quota, made);
            } catch (IOException | RuntimeException e) {
              made.completeExceptionally(e);
            }
          });
    } catch (RuntimeException stopped) {
      made.completeExceptionally(stopped);
    }
    return made;
  }

  @Override
  public void close() {
    workers.close();
  }

  private void make(
      Channel carrier,
      Transport transport,
      Descriptor.Listener listener,
      Quota quota,
      CompletableFuture<Descriptor> made)
      throws IOException {
    DescriptorSender loaded = sender;
    if (loaded == null) {
      loaded = DescriptorSender.load();
      sender = loaded;
    }
    SocketPair pair = SocketPair.open();
    Channel near = new NioDomainSocketChannel(pair.near());
    SocketDescriptor descriptor =
        new SocketDescriptor(carrier, transport, loaded, near, pair.far(), listener, quota);
    try {
      quota.take(near);
    } catch (NinepException e) {
      descriptor.discard();
      throw e;
    }
    near.pipeline().addLast(descriptor);
    var unused =
        carrier
            .eventLoop()
            .register(near)
            .addListener(
                registered -> {
                  if (registered.isSuccess()) {
                    made.complete(descriptor);
                  } else {
                    descriptor.discard();
                    made.completeExceptionally(registered.cause());
                  }
                });
  }
}
