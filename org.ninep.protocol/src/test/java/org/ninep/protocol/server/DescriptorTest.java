package org.ninep.protocol.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.ninep.protocol.server.Wire.bytes;
import static org.ninep.protocol.server.Wire.text;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.file.EventFile;
import org.ninep.protocol.file.MemoryFile;
import org.ninep.protocol.message.Rmessage;
import org.ninep.protocol.message.Rmessage.Ropenfd;
import org.ninep.protocol.message.Tmessage.Tclunk;
import org.ninep.protocol.message.Tmessage.Topenfd;
import org.ninep.protocol.message.Tmessage.Tstat;
import org.ninep.protocol.message.Tmessage.Twalk;
import org.ninep.protocol.tree.FileTree;
import org.ninep.protocol.tree.Handle;
import org.ninep.protocol.tree.Node;
import org.ninep.protocol.tree.Stats;
import org.ninep.protocol.tree.Write;

class DescriptorTest {
  private final Server server = new Server();
  private final EventFile events = new EventFile(Stats.file("events", 0444), 300);
  private final MemoryFile file = new MemoryFile(Stats.file("file", 0666), 1 << 20);
  private final List<String> lines = new CopyOnWriteArrayList<>();
  private Server.Registration tree;
  private Wire wire;
  private Pipe pipe;

  /** Takes a line a write, and refuses the line "bad". */
  private final class Lines implements Handle {
    @Override
    public int nextWriteLength(byte[] stream) {
      return new String(stream, UTF_8).indexOf('\n') + 1;
    }

    @Override
    public void write(Write request) throws NinepException {
      String line = new String(request.data(), UTF_8).strip();
      if (line.equals("bad")) {
        throw new NinepException("a bad line");
      }
      lines.add(line);
      request.done();
    }

    @Override
    public CompletionStage<?> close(boolean clunked) {
      lines.add("clunked " + clunked);
      return completedFuture(null);
    }
  }

  private final class Pipe implements Descriptor {
    final StringBuilder got = new StringBuilder();
    final Listener listener;
    boolean draining = true;
    boolean reading = true;
    boolean closed;

    Pipe(Listener listener) {
      this.listener = listener;
    }

    @Override
    public void pass(ByteBuffer frame) {
      wire.send(frame);
    }

    @Override
    public void write(ByteBuffer data) {
      got.append(UTF_8.decode(data));
      if (draining) {
        listener.drained();
      }
    }

    @Override
    public void setReading(boolean wanted) {
      reading = wanted;
    }

    @Override
    public void close() {
      closed = true;
    }

    @Override
    public void execute(Runnable task) {
      wire.execute(task);
    }
  }

  @BeforeEach
  void attach() throws IOException {
    Node root = Node.directory("/", events, file, Node.file(Stats.file("lines", 0222), Lines::new));
    tree =
        server.mount(
            "t",
            new FileTree() {
              @Override
              public Node root() {
                return root;
              }

              @Override
              public boolean mayBlock() {
                return false;
              }
            });
    wire = Wire.attached(server, "t");
    wire.pipes = listener -> pipe = new Pipe(listener);
  }

  @AfterEach
  void stop() {
    server.close();
  }

  @Test
  void aWholeFileComesThroughThePipeAndItsFidIsFreeAtOnce() throws IOException {
    file.set("0123456789".repeat(5000));
    assertThat(openfd("file", OpenMode.OREAD)).isInstanceOf(Ropenfd.class);
    assertThat(text(wire.call(new Tstat(0, 1)))).contains("fid unknown");
    assertThat(pipe.got).hasToString(file.text());
    assertThat(pipe.closed).isTrue();
    assertThat(server.status()).contains("connections 1");
  }

  @Test
  void aReaderThatIsNotReadingIsSentNoMoreAndGoesOnAfterTheGap() {
    openfd("events", OpenMode.OREAD);
    pipe.draining = false;
    for (int i = 0; i < 10; i++) {
      events.publish("" + i);
      wire.settle();
    }
    assertThat(pipe.got).hasToString("0");
    pipe.draining = true;
    pipe.listener.drained();
    wire.settle();
    assertThat(pipe.got).hasToString("0789");
  }

  @Test
  void theFileOutlivesItsConnectionAndGoesWithItsReader() {
    openfd("events", OpenMode.OREAD);
    wire.session.close();
    events.publish("still here");
    wire.settle();
    assertThat(pipe.got).hasToString("still here");
    pipe.listener.ended();
    wire.settle();
    assertThat(events.readers()).isZero();
    assertThat(pipe.closed).isTrue();
    assertThat(server.status()).contains("connections 0", "memory 0");
  }

  @Test
  void allThatWasWrittenArrivesInOrderBeforeTheClunk() {
    openfd("file", OpenMode.OWRITE);
    String half = "0123456789".repeat(4000);
    pipe.listener.received(bytes(half));
    assertThat(pipe.reading).isFalse();
    pipe.listener.received(bytes(half));
    pipe.listener.ended();
    wire.settle();
    assertThat(file.text()).isEqualTo(half + half);
    assertThat(pipe.closed).isTrue();
  }

  @Test
  void aHandleSaysWhereWritesEndAndOneThatFailsLosesNoOther() {
    openfd("lines", OpenMode.OWRITE);
    pipe.listener.received(bytes("one\nbad\ntwo\n"));
    wire.settle();
    assertThat(pipe.reading).isTrue();
    pipe.listener.ended();
    wire.settle();
    assertThat(lines).containsExactly("one", "two", "clunked true");
  }

  @ParameterizedTest
  @CsvSource({"events, 0", "lines, 1"})
  void aTreeThatLeavesClosesThePipe(String name, int mode) {
    openfd(name, new OpenMode(mode));
    tree.close();
    pipe.listener.received(bytes("late\n"));
    wire.settle();
    assertThat(pipe.closed).isTrue();
    assertThat(lines).doesNotContain("late", "clunked true");
  }

  @Test
  void aRefusalLeavesNoPipeAndTruncatesNothing() throws IOException {
    assertThat(text(openfd("events", OpenMode.OWRITE))).isEqualTo("error: permission denied");
    assertThat(pipe.closed).isTrue();
    wire.call(new Tclunk(0, 1));
    wire.pipes = null;
    file.set("kept");
    assertThat(text(openfd("file", OpenMode.OWRITE.withTruncate(true)))).contains("cannot pass");
    assertThat(file.text()).isEqualTo("kept");
  }

  private Rmessage openfd(String name, OpenMode mode) {
    wire.call(new Twalk(0, 0, 1, List.of(name)));
    return wire.call(new Topenfd(0, 1, mode));
  }
}
