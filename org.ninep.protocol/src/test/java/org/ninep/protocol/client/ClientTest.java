package org.ninep.protocol.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.Stat;
import org.ninep.protocol.server.Peer;
import org.ninep.protocol.server.Server;
import org.ninep.protocol.tree.Handle;
import org.ninep.protocol.tree.Node;
import org.ninep.protocol.tree.Read;
import org.ninep.protocol.tree.Write;

class ClientTest {
  private final BlockingQueue<Read> reads = new LinkedBlockingQueue<>();
  private final Server server = new Server();
  private Client client;
  private Fid root;

  @BeforeEach
  void connect() throws IOException {
    Handle waiting =
        new Handle() {
          @Override
          public void read(Read request) {
            reads.add(request);
          }
        };
    Node file = Node.file(Stat.of(1, "event", 0444, "glenda"), () -> waiting);
    server.mount("t", () -> Node.directory(Stat.of(0, "/", Stat.DMDIR | 0555, "glenda"), file));
    client = Client.inProcess(server, Peer.owner());
    root = client.attach(Credentials.of("glenda"), "t");
  }

  @AfterEach
  void hangUp() {
    client.close();
    server.close();
  }

  @Test
  void repliesOutOfOrderReachTheirOwnRequests() throws Exception {
    Pending<byte[]> first = root.open("event", OpenMode.OREAD).startRead(0, 10);
    Read one = reads.take();
    Pending<byte[]> second = root.open("event", OpenMode.OREAD).startRead(0, 10);
    reads.take().reply(UTF_8.encode("two"));
    assertThat(second.await()).asString(UTF_8).isEqualTo("two");
    one.reply(UTF_8.encode("one"));
    assertThat(first.await()).asString(UTF_8).isEqualTo("one");
  }

  @Test
  void anInterruptFlushesTheRequestAndLeavesTheConnectionWorking() throws Exception {
    Fid event = root.open("event", OpenMode.OREAD);
    Pending<byte[]> read = event.startRead(0, 10);
    Read waiting = reads.take();
    Thread.currentThread().interrupt();
    assertThatThrownBy(read::await).isInstanceOf(InterruptedIOException.class);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(event.stat().name()).isEqualTo("event");
    assertThat(waiting.reply(UTF_8.encode("late"))).isFalse();
  }

  @Test
  void aReplyThatBeatsTheFlushIsKept() throws Exception {
    Pending<byte[]> read = root.open("event", OpenMode.OREAD).startRead(0, 10);
    reads.take().reply(UTF_8.encode("kept"));
    read.flush();
    assertThat(read.await()).asString(UTF_8).isEqualTo("kept");
  }

  @Test
  void aServerThatStopsFailsWhatWaits() throws Exception {
    Pending<byte[]> read = root.open("event", OpenMode.OREAD).startRead(0, 10);
    reads.take();
    server.close();
    assertThatThrownBy(read::await).isInstanceOf(IOException.class);
    assertThatThrownBy(
            () -> {
              try (Fid closing = root) {
                closing.stat();
              }
            })
        .isInstanceOf(IOException.class);
  }

  @Test
  void aRequestPastTheTimeLimitIsFlushedButAStartedReadWaitsOn() throws Exception {
    Fid event = root.open("event", OpenMode.OREAD);
    Fid other = root.open("event", OpenMode.OREAD);
    client.setTimeout(Duration.ofMillis(50));
    Pending<byte[]> patient = other.startRead(0, 10);
    Read kept = reads.take();
    assertThatThrownBy(() -> event.read(0, 10))
        .isInstanceOf(SocketTimeoutException.class)
        .hasMessage("the server did not answer in 50 ms");
    client.setTimeout(Duration.ZERO);
    event.stat();
    assertThat(reads.take().reply(UTF_8.encode("late"))).isFalse();
    kept.reply(UTF_8.encode("at last"));
    assertThat(patient.await()).asString(UTF_8).isEqualTo("at last");
  }

  @Test
  void afterAHangUpCloseIsQuietAndClunkIsNot() throws Exception {
    Fid one = root.walk("event");
    Fid two = root.walk("event");
    server.close();
    assertThat(client.closed().toCompletableFuture().get()).hasMessage("the server hung up");
    one.close();
    assertThatThrownBy(two::clunk).hasMessage("the server hung up");
  }

  @Test
  void aTraceStartsWithTheVersionAndKeepsEachMessageToALine() throws Exception {
    List<String> lines = new CopyOnWriteArrayList<>();
    client.trace(lines::add);
    assertThatThrownBy(() -> root.walk("a\nb")).isInstanceOf(NinepException.class);
    assertThat(lines.get(0)).startsWith("-> Tversion").endsWith("\"9P2000.u\"");
    assertThat(lines.get(lines.size() - 2)).startsWith("-> Twalk").contains("a\\nb");
    assertThat(lines.get(lines.size() - 1)).startsWith("<- Rerror");
  }

  @Test
  void anEndlessFileIsNotReadWhole() throws Exception {
    Handle endless =
        new Handle() {
          @Override
          public void read(Read request) {
            request.reply(ByteBuffer.allocate(100));
          }
        };
    server.mount("zero", () -> Node.file(Stat.of(0, "zero", 0444, "glenda"), () -> endless));
    Fid zero = client.attach(Credentials.of("glenda"), "").open("zero", OpenMode.OREAD);
    assertThatThrownBy(() -> zero.readAll(1000)).hasMessageContaining("limit of 1000 bytes");
  }

  @Test
  void hangingUpEndsTheSessionThoughAWriteIsSuspended() throws Exception {
    CompletableFuture<Boolean> closed = new CompletableFuture<>();
    Handle stuck =
        new Handle() {
          @Override
          public void write(Write request) {
            request.suspend();
            client.close();
          }

          @Override
          public CompletionStage<?> close(boolean clunked) {
            closed.complete(clunked);
            return closed;
          }
        };
    server.mount("stuck", () -> Node.file(Stat.of(0, "stuck", 0666, "glenda"), () -> stuck));
    Fid file = client.attach(Credentials.of("glenda"), "").open("stuck", OpenMode.OWRITE);
    assertThatThrownBy(() -> file.write(0, new byte[1])).hasMessage("the connection is closed");
    assertThat(closed.get(60, TimeUnit.SECONDS)).isFalse();
  }

  @Test
  void aNameThatCannotBeSentIsOnlyThatRequestsError() throws IOException {
    assertThatThrownBy(() -> root.walk("a\0b"))
        .isInstanceOf(NinepException.class)
        .hasMessageContaining("NUL");
    assertThatThrownBy(() -> root.walk("event/below")).hasMessage("not a directory");
    assertThat(root.stat().isDirectory()).isTrue();
  }
}
