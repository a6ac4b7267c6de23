package org.ninep.protocol.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.ninep.protocol.server.Wire.text;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.channels.WritableByteChannel;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.Stat;
import org.ninep.protocol.message.Dialect;
import org.ninep.protocol.message.Encoder;
import org.ninep.protocol.message.Fcall;
import org.ninep.protocol.message.Rmessage.Rerror;
import org.ninep.protocol.message.Rmessage.Rread;
import org.ninep.protocol.message.Rmessage.Rstat;
import org.ninep.protocol.message.Rmessage.Rversion;
import org.ninep.protocol.message.Rmessage.Rwalk;
import org.ninep.protocol.message.Tmessage;
import org.ninep.protocol.message.Tmessage.Tattach;
import org.ninep.protocol.message.Tmessage.Tclunk;
import org.ninep.protocol.message.Tmessage.Tflush;
import org.ninep.protocol.message.Tmessage.Topen;
import org.ninep.protocol.message.Tmessage.Tread;
import org.ninep.protocol.message.Tmessage.Tstat;
import org.ninep.protocol.message.Tmessage.Tversion;
import org.ninep.protocol.message.Tmessage.Twalk;
import org.ninep.protocol.support.Host;
import org.ninep.protocol.tree.FileTree;
import org.ninep.protocol.tree.Node;

class SessionTest {
  private final Server server = new Server();

  @BeforeEach
  void mount() throws IOException {
    Node[] files =
        IntStream.rangeClosed(1, 50)
            .mapToObj(
                i -> Node.text(Stat.of(i, "f" + i, 0444, Host.user()), () -> "x".repeat(8000)))
            .toArray(Node[]::new);
    server.mount(
        "t",
        new FileTree() {
          @Override
          public Node root() {
            return Node.directory(Stat.of(0, "/", Stat.DMDIR | 0555, "glenda"), files);
          }

          @Override
          public boolean mayBlock() {
            return false;
          }
        });
  }

  @ParameterizedTest
  @CsvSource({
    "9P2000, 9P2000",
    "9P2000.u, 9P2000.u",
    "9P2000.L, 9P2000.L",
    "9P2000.e, 9P2000",
    "9P, unknown",
    "9P20001, unknown"
  })
  void eachVersionGetsItsAnswer(String asked, String answer) {
    assertThat(new Wire(server, Peer.owner(), "").call(new Tversion(0, -1, asked)))
        .isEqualTo(new Rversion(0, 1 << 20, answer));
  }

  @Test
  void tooSmallAnMsizeIsRefused() {
    assertThat(text(new Wire(server, Peer.owner(), "").call(new Tversion(0, 255, "9P2000"))))
        .contains("255", "256");
  }

  @Test
  void theUnixDialectHasErrnosAndNumberedOwners() {
    Wire wire = new Wire(server, Peer.owner(), "t");
    wire.call(new Tversion(0, 8192, "9P2000.u"));
    wire.dialect = Dialect.UNIX;
    wire.call(new Tattach(0, 0, Fcall.NONE, "", "", 0));
    assertThat(server.status()).anyMatch(line -> line.contains("user root"));
    assertThat(wire.call(new Twalk(0, 0, 1, List.of("no"))))
        .isEqualTo(new Rerror(0, "file does not exist", 2));
    assertThat(((Rstat) wire.call(new Tstat(0, 0))).entry().uid()).isEqualTo(65_534);
  }

  @Test
  void aLongErrorIsCutAtAWholeCharacter() {
    Wire wire = new Wire(server, Peer.owner(), "");
    wire.call(new Tversion(0, 256, "9P2000"));
    assertThat(text(wire.call(new Tattach(0, 0, Fcall.NONE, "", "語".repeat(78), 0))))
        .endsWith("語")
        .hasSizeLessThan(110);
  }

  @Test
  void aSocketOfOneTreeOffersNoOther() {
    Wire wire = new Wire(server, Peer.owner(), "other");
    wire.call(new Tversion(0, 8192, "9P2000"));
    assertThat(text(wire.call(new Tattach(0, 0, Fcall.NONE, "", "t", 0))))
        .contains("no tree called \"t\"");
  }

  @Test
  void anImpossibleSizeEndsTheConnectionAndAMalformedBodyDoesNot() {
    Wire wire = Wire.attached(server, "t");
    wire.session.receive(ByteBuffer.wrap(new byte[] {8, 0, 0, 0, 116, 5, 0, 1}));
    assertThat(text(wire.await(5))).startsWith("error: malformed message");
    assertThat(wire.closedFor).isNull();
    wire.session.receive(ByteBuffer.wrap(new byte[] {1, 32, 0, 0}));
    wire.settle();
    assertThat(wire.closedFor).isEqualTo("a message of 8193 bytes, where 7 to 8192 are allowed");
  }

  @Test
  void aDirectoryReadThatFillsTheRestOfABufferIsEmptyAndOneThatIsTooSmallFails() {
    Wire wire = Wire.attached(server, "t");
    wire.call(new Topen(0, 0, OpenMode.OREAD));
    assertThat(text(wire.call(new Tread(0, 0, 0, 20)))).contains("cannot hold");
    int taken = ((Rread) wire.call(new Tread(0, 0, 0, 200))).data().remaining();
    assertThat(text(wire.call(new Tread(0, 0, taken, 200 - taken)))).isEmpty();
    assertThat(text(wire.call(new Tread(0, 0, taken + 1, 200)))).isEqualTo("error: illegal offset");
    assertThat(((Rread) wire.call(new Tread(0, 0, taken, 200))).data().remaining()).isPositive();
  }

  @Test
  void fidsAreLimitedAndAClunkMakesRoom() {
    server.setLimit(Limit.FIDS, 2);
    Wire wire = Wire.attached(server, "t");
    wire.call(new Twalk(0, 0, 1, List.of()));
    assertThat(text(wire.call(new Twalk(0, 0, 2, List.of()))))
        .isEqualTo("error: over the limit of 2 fids on one connection");
    wire.call(new Tclunk(0, 1));
    assertThat(wire.call(new Twalk(0, 0, 2, List.of()))).isInstanceOf(Rwalk.class);
  }

  @Test
  void theRequestsOfAClientThatTakesNoRepliesWaitAndAreNotLost() {
    server.setLimit(Limit.BACKLOG, 20_000);
    Wire wire = flood(100);
    assertThat(wire.replies).hasSize(3);
    assertThat(wire.reading).isFalse();
    wire.deaf = false;
    wire.unsent = 0;
    wire.session.sent();
    assertThat(wire.tags()).isEqualTo(IntStream.range(0, 100).boxed().toList());
    assertThat(wire.reading).isTrue();
  }

  @Test
  void whenAllHoldTooMuchTheHeaviestIsClosed() {
    server.setLimit(Limit.MEMORY, 100_000);
    Wire heavy = flood(10);
    Wire light = flood(4);
    heavy.settle();
    assertThat(heavy.closedFor).contains("over the limit of 100000 bytes");
    assertThat(light.closedFor).isNull();
    light.session.close();
    light.settle();
    assertThat(server.status()).contains("connections 0", "memory 0");
  }

  @Test
  void aCrowdOfSmallStrangersCannotHaveTheOwnersHeavierConnectionClosed() {
    server.setLimit(Limit.MEMORY, 100_000);
    Wire owner = flood(4);
    List<Wire> crowd =
        Stream.generate(() -> new Wire(server, Peer.stranger("192.0.2.1"), "")).limit(20).toList();
    crowd.forEach(
        stranger -> stranger.session.receive(ByteBuffer.allocate(7000).put(1, (byte) 32)));
    crowd.forEach(Wire::settle);
    owner.settle();
    assertThat(owner.closedFor).isNull();
    assertThat(crowd).filteredOn(stranger -> stranger.closedFor != null).hasSize(11);
  }

  @Test
  void aClientOnPipesMayWriteALongBurstBeforeItReads() throws Exception {
    Pipe requests = Pipe.open();
    Pipe replies = Pipe.open();
    FutureTask<Object> serving =
        new FutureTask<>(
            () -> {
              server.serve(Peer.owner(), "t", requests.source(), replies.sink());
              return "ended";
            });
    new Thread(serving).start();
    try (WritableByteChannel out = requests.sink()) {
      out.write(Encoder.frame(new Tversion(0, 8192, "9P2000"), Dialect.PLAN9));
      for (int tag = 0; tag < 50_000; tag++) {
        out.write(Encoder.frame(new Tflush(tag, 0), Dialect.PLAN9));
      }
    }
    assertThat(Channels.newInputStream(replies.source()).readAllBytes()).hasSize(19 + 50_000 * 7);
    assertThat(serving.get()).isEqualTo("ended");
  }

  private Wire flood(int reads) {
    Wire wire = Wire.attached(server, "t");
    wire.open(1, "f1", OpenMode.OREAD);
    wire.deaf = true;
    wire.post(
        IntStream.range(0, reads)
            .mapToObj(tag -> new Tread(tag, 1, 0, 8000))
            .toArray(Tmessage[]::new));
    return wire;
  }
}
