package org.ninep.registry.internal.tree;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.Test;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.tree.Read;
import org.ninep.protocol.tree.User;
import org.ninep.protocol.tree.Write;
import org.ninep.registry.contract.TestRegistry;
import org.ninep.registry.internal.core.MemoryStore;

/** What a client cannot see or bring about, and so is tried without a session. */
class HandlesTest {
  private final MemoryStore store = new MemoryStore();

  @Test
  void theReadersThatAChangeWakesShareItsLine() throws IOException {
    try (TestRegistry registry = new TestRegistry(store)) {
      Reading part = new Reading(1, new CompletableFuture<>());
      Reading whole = new Reading(99, new CompletableFuture<>());
      new ChangesHandle(registry.services).read(part);
      new ChangesHandle(registry.services).read(whole);
      registry.write("new", "a x 1");
      assertThat(part.answer.join().array()).isSameAs(whole.answer.join().array());
      assertThat(UTF_8.decode(whole.answer.join()).toString()).isEqualTo("1 add a x 1\n");
    }
  }

  @Test
  void aServiceLeavesIfItsFileWasClosedWhileItWasBeingRegistered() throws IOException {
    try (TestRegistry registry = new TestRegistry(store)) {
      NewHandle handle =
          new NewHandle(registry.services, Runnable::run, User.NONE, OpenMode.OWRITE);
      store.stalls = true;
      handle.write(new Aborted("a"));
      CompletionStage<?> closed = handle.close(false);
      store.resume();
      assertThat(closed.toCompletableFuture()).isCompleted();
      assertThat(registry.version()).isEqualTo(2);
      assertThat(registry.services.status()).containsEntry("services.held", 0);
    }
  }

  private record Reading(int count, CompletableFuture<ByteBuffer> answer) implements Read {
    @Override
    public long offset() {
      return 0;
    }

    @Override
    public boolean reply(ByteBuffer data) {
      return answer.complete(data);
    }

    @Override
    public boolean fail(Throwable error) {
      return answer.completeExceptionally(error);
    }

    @Override
    public void keepOrder() {}
  }

  private record Aborted(String text) implements Write {
    @Override
    public long offset() {
      return 0;
    }

    @Override
    public byte[] data() {
      return text.getBytes(UTF_8);
    }

    @Override
    public void done() {}

    @Override
    public void fail(Throwable error) {}

    @Override
    public void suspend() {}

    @Override
    public boolean resume() {
      return false;
    }
  }
}
