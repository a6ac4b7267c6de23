package org.ninep.registry.internal.tree;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.tree.Handle;
import org.ninep.protocol.tree.Node;
import org.ninep.protocol.tree.Read;
import org.ninep.protocol.tree.User;
import org.ninep.protocol.tree.Write;
import org.ninep.registry.internal.core.Descriptions;
import org.ninep.registry.internal.core.Services;

/**
 * An open {@code new}. Its first good write makes a service, whose file it then is, and which it
 * holds until it is closed. The session orders all calls, and the answer to that write.
 */
final class NewHandle implements Handle {
  private final Services services;
  private final Executor worker;
  private final User user;
  private final OpenMode mode;

  private volatile @Nullable ServiceNode node;
  private @Nullable SnapshotFileHandle file;

  /** The latest registration. It is still under way at the close if its write was aborted. */
  private CompletionStage<?> registration = completedFuture(null);

  NewHandle(Services services, Executor worker, User user, OpenMode mode) {
    this.services = services;
    this.worker = worker;
    this.user = user;
    this.mode = mode;
  }

  @Override
  public void read(Read request) throws IOException {
    ServiceNode service = node;
    if (service == null) {
      request.reply(ByteBuffer.allocate(0));
    } else {
      file(service).read(request);
    }
  }

  @Override
  public void write(Write request) throws IOException {
    ServiceNode service = node;
    if (service != null) {
      file(service).write(request);
      return;
    }
    List<String> words = Descriptions.words(request.data(), services.limits());
    if (words.isEmpty()) {
      throw new NinepException("bad syntax: expected a service name");
    }
    registration =
        services
            .register(user.name(), words.get(0), words.subList(1, words.size()))
            .thenAccept(ref -> node = new ServiceNode(services, worker, ref));
    request.doneWhen(registration);
  }

  @Override
  public Optional<Node> became() {
    return Optional.ofNullable(node);
  }

  @Override
  public CompletionStage<?> close(boolean clunked) {
    if (file != null) {
      file.release();
    }
    return registration.handle((done, refusal) -> true).thenCompose(ended -> letGo());
  }

  private CompletionStage<Void> letGo() {
    ServiceNode service = node;
    if (service == null) {
      return completedFuture(null);
    }
    // The session has tried to remove it for ORCLOSE, but the store may have been out of reach.
    return mode.removesOnClose()
        ? services.withdraw(service.ref())
        : services.release(service.ref());
  }

  private SnapshotFileHandle file(ServiceNode service) {
    if (file == null) {
      file = service.handle(user);
    }
    return file;
  }
}
