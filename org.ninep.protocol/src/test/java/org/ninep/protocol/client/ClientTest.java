package org.ninep.protocol.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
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
  void aNameThatCannotBeSentIsOnlyThatRequestsError() throws IOException {
    assertThatThrownBy(() -> root.walk("a\0b"))
        .isInstanceOf(NinepException.class)
        .hasMessageContaining("NUL");
    assertThatThrownBy(() -> root.walk("event/below")).hasMessage("not a directory");
    assertThat(root.stat().isDirectory()).isTrue();
  }
}
