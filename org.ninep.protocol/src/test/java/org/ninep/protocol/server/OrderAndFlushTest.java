package org.ninep.protocol.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.ninep.protocol.server.Wire.bytes;
import static org.ninep.protocol.server.Wire.text;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.Stat;
import org.ninep.protocol.message.Fcall;
import org.ninep.protocol.message.Rmessage.Rclunk;
import org.ninep.protocol.message.Rmessage.Rerror;
import org.ninep.protocol.message.Rmessage.Rflush;
import org.ninep.protocol.message.Rmessage.Rwrite;
import org.ninep.protocol.message.Tmessage;
import org.ninep.protocol.message.Tmessage.Tclunk;
import org.ninep.protocol.message.Tmessage.Tflush;
import org.ninep.protocol.message.Tmessage.Topen;
import org.ninep.protocol.message.Tmessage.Tread;
import org.ninep.protocol.message.Tmessage.Tstat;
import org.ninep.protocol.message.Tmessage.Tversion;
import org.ninep.protocol.message.Tmessage.Twalk;
import org.ninep.protocol.message.Tmessage.Twrite;
import org.ninep.protocol.tree.Handle;
import org.ninep.protocol.tree.Node;
import org.ninep.protocol.tree.Read;
import org.ninep.protocol.tree.Write;

class OrderAndFlushTest {
  private final Server server = new Server();
  private final ManualTree tree = new ManualTree();
  private Server.Registration mounted;
  private Wire wire;
  private ManualTree.Opening file;

  @BeforeEach
  void open() throws IOException {
    mounted = server.mount("t", tree);
    wire = Wire.attached(server, "t");
    wire.open(1, "f", OpenMode.ORDWR);
    file = tree.openings.get(0);
  }

  @Test
  void aBurstOnOneFidTakesEffectInOrderAndIsFlushedTogether() {
    int before = wire.flushes;
    wire.post(
        new Twalk(1, 0, 2, List.of("f")),
        new Topen(2, 2, OpenMode.OWRITE),
        new Twrite(3, 2, 0, bytes("x")),
        new Tclunk(4, 2),
        new Twalk(5, 0, 2, List.of()));
    assertThat(wire.tags()).containsExactly(1, 2);
    tree.openings.get(1).writes.remove().done();
    wire.settle();
    assertThat(wire.tags()).containsExactly(1, 2, 3, 4, 5);
    assertThat(wire.replies).noneMatch(Rerror.class::isInstance);
    assertThat(wire.flushes - before).isEqualTo(2);
  }

  @Test
  void aBlockedReadHoldsUpOnlyLaterReads() {
    wire.post(read(1), read(2), new Tstat(3, 1));
    assertThat(wire.tags()).containsExactly(3);
    file.reads.remove().reply(bytes("a"));
    assertThat(text(wire.await(1))).isEqualTo("a");
    assertThat(file.offsets).containsExactly(1L, 2L);
  }

  @Test
  void aReadThatKeepsItsOrderIsAnsweredBeforeTheClunkBehindIt() {
    file.keepOrder = true;
    wire.post(read(1), new Tclunk(2, 1));
    assertThat(file.reads.remove().reply(bytes("a"))).isTrue();
    wire.settle();
    assertThat(wire.tags()).containsExactly(1, 2);
  }

  @Test
  void readsThatAClunkPassesNeverReachTheNextFileOfThatFid() {
    wire.post(
        read(1),
        read(2),
        new Tclunk(3, 1),
        new Twalk(4, 0, 1, List.of("f")),
        new Topen(5, 1, OpenMode.OREAD));
    assertThat(List.of(text(wire.await(1)), text(wire.await(2))))
        .containsOnly("error: the file was closed during the read");
    assertThat(tree.openings.get(1).reads).isEmpty();
  }

  @Test
  void aFlushedReadIsToldToConsumeNothing() {
    wire.post(read(1), read(2), new Tflush(3, 2), new Tflush(4, 1));
    assertThat(file.reads.remove().reply(bytes("a"))).isFalse();
    wire.settle();
    assertThat(wire.tags()).containsExactly(3, 4);
    assertThat(file.reads).isEmpty();
  }

  @Test
  void aFlushWaitsForAWriteThatMayHaveHappened() {
    wire.post(new Twrite(1, 1, 0, bytes("x")), new Tflush(2, 1), new Tflush(3, 2));
    assertThat(wire.replies).isEmpty();
    file.writes.remove().done();
    wire.settle();
    assertThat(wire.replies).containsExactly(new Rwrite(1, 1), new Rflush(2), new Rflush(3));
  }

  @Test
  void aFlushCancelsASuspendedWrite() {
    wire.post(new Twrite(1, 1, 0, bytes("x")));
    file.writes.element().suspend();
    wire.post(new Tflush(2, 1), new Tclunk(3, 1));
    assertThat(wire.tags()).containsExactly(2, 3);
    assertThat(file.writes.element().resume()).isFalse();
  }

  @Test
  void aFlushThatComesBeforeTheSuspendStillCancelsTheWrite() {
    wire.post(new Twrite(1, 1, 0, bytes("x")), new Tflush(2, 1));
    file.writes.element().suspend();
    wire.settle();
    assertThat(wire.replies).containsExactly(new Rflush(2));
    assertThat(file.writes.element().resume()).isFalse();
  }

  @Test
  void aFlushIsSeenBehindAnyNumberOfWaitingRequests() {
    server.setLimit(Limit.BACKLOG, 256);
    wire.post(IntStream.range(1, 100).mapToObj(OrderAndFlushTest::read).toArray(Tmessage[]::new));
    assertThat(wire.call(new Tflush(100, 1))).isEqualTo(new Rflush(100));
    assertThat(wire.reading).isTrue();
  }

  @Test
  void aTagInUseIsRefused() {
    wire.post(read(1), new Tstat(1, 0));
    assertThat(text(wire.await(1))).isEqualTo("error: tag 1 is already in use");
  }

  @Test
  void aNewVersionClosesAHandleOnlyOnceItsWriteHasEnded() {
    wire.post(new Twrite(1, 1, 0, bytes("x")), new Tclunk(2, 1));
    wire.call(new Tversion(Fcall.NOTAG, 8192, "9P2000"));
    assertThat(file.closes).isEmpty();
    file.writes.remove().done();
    wire.settle();
    assertThat(file.closes).containsExactly(false);
    assertThat(wire.replies).isEmpty();
  }

  @Test
  void aTreeThatLeavesFailsItsFidsAndIsClosedOnce() throws IOException {
    wire.post(read(1), read(2), new Twrite(3, 1, 0, bytes("x")));
    mounted.close();
    server.mount("t", new ManualTree());
    wire.post(new Tstat(4, 1), new Twalk(5, 0, 9, List.of()));
    assertThat(wire.replies)
        .hasSize(5)
        .extracting(Wire::text)
        .containsOnly("error: the tree /t has gone away");
    assertThat(wire.call(new Tclunk(6, 1))).isEqualTo(new Rclunk(6));
    assertThat(file.closes).containsExactly(false);
  }

  @Test
  void aTreeThatBlocksOrThrowsHoldsUpNothingElse() throws Exception {
    CountDownLatch entered = new CountDownLatch(1);
    CountDownLatch interrupted = new CountDownLatch(1);
    Handle stuck =
        new Handle() {
          @Override
          public void read(Read request) {
            entered.countDown();
            try {
              new CountDownLatch(1).await();
            } catch (InterruptedException e) {
              interrupted.countDown();
            }
          }

          @Override
          public void write(Write request) {
            throw new NoClassDefFoundError("gone");
          }
        };
    server.mount(
        "slow",
        () ->
            Node.directory(
                Stat.of(0, "/", Stat.DMDIR | 0555, "x"),
                Node.file(Stat.of(1, "f", 0666, "x"), () -> stuck)));
    Wire other = Wire.attached(server, "slow");
    other.open(1, "f", OpenMode.OREAD);
    other.post(read(7));
    entered.await();
    other.open(2, "f", OpenMode.OWRITE);
    assertThat(text(other.call(new Twrite(1, 2, 0, bytes("x")))))
        .isEqualTo("error: internal error: a class is missing");
    assertThat(other.call(new Tflush(1, 7))).isEqualTo(new Rflush(1));
    interrupted.await();
    assertThat(other.call(new Tclunk(1, 1))).isEqualTo(new Rclunk(1));
    assertThat(other.replies).isEmpty();
    server.close();
  }

  @Test
  void writesThatClientsLeaveBehindInAStuckTreeAreLimitedInBytes() throws Exception {
    Semaphore gate = new Semaphore(0);
    Handle stuck =
        new Handle() {
          @Override
          public void write(Write request) {
            gate.acquireUninterruptibly();
            request.done();
          }
        };
    Node file = Node.file(Stat.of(1, "f", 0666, "x"), () -> stuck);
    server.mount("slow", () -> Node.directory(Stat.of(0, "/", Stat.DMDIR | 0555, "x"), file));
    server.setLimit(Limit.MEMORY, 20_000);
    Twrite write = new Twrite(1, 1, 0, ByteBuffer.allocate(8000));
    List<Wire> clients = Stream.generate(() -> Wire.attached(server, "slow")).limit(3).toList();
    clients.forEach(client -> client.open(1, "f", OpenMode.OWRITE));
    for (Wire gone : clients.subList(0, 2)) {
      gone.post(write);
      gone.session.close();
      gone.settle();
    }
    Wire last = clients.get(2);
    assertThat(text(last.call(write)))
        .isEqualTo("error: over the limit of 20000 bytes that wait for /slow");

    gate.release(3);
    clients.get(0).tasks.take().run();
    assertThat(last.call(write)).isEqualTo(new Rwrite(1, 8000));
    server.close();
  }

  private static Tread read(int tag) {
    return new Tread(tag, 1, tag, 100);
  }
}
