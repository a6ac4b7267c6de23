package org.ninep.protocol.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.ninep.protocol.server.Wire.bytes;
import static org.ninep.protocol.server.Wire.text;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.Stat;
import org.ninep.protocol.message.Dialect;
import org.ninep.protocol.message.Fcall;
import org.ninep.protocol.message.NumberedStat;
import org.ninep.protocol.message.Rmessage;
import org.ninep.protocol.message.Rmessage.Rattach;
import org.ninep.protocol.message.Rmessage.Rerror;
import org.ninep.protocol.message.Rmessage.Rwrite;
import org.ninep.protocol.message.Rmessage.Rwstat;
import org.ninep.protocol.message.Tmessage.Tattach;
import org.ninep.protocol.message.Tmessage.Tauth;
import org.ninep.protocol.message.Tmessage.Tread;
import org.ninep.protocol.message.Tmessage.Tversion;
import org.ninep.protocol.message.Tmessage.Twalk;
import org.ninep.protocol.message.Tmessage.Twrite;
import org.ninep.protocol.message.Tmessage.Twstat;
import org.ninep.protocol.tree.Handle;
import org.ninep.protocol.tree.Node;
import org.ninep.protocol.tree.Stats;
import org.ninep.protocol.tree.User;
import org.ninep.protocol.tree.Write;

/** What the session sees to, so that no tree has to. */
class EveryTreeTest {
  private final Server server = new Server();
  private final ManualTree manual = new ManualTree();

  @BeforeEach
  void mount() throws IOException {
    server.mount("t", manual);
  }

  @AfterEach
  void stop() {
    server.close();
  }

  @ParameterizedTest
  @CsvSource({
    "no reader, 11, no reader, 16",
    "file is in use, 22, cannot write: file is in use, 16",
    "Resource temporarily unavailable, 5, cannot write: Resource temporarily unavailable, 16",
    "exclusive use file already open, 11, cannot write: exclusive use file already open, 16",
    "no number, 0, no number, 5",
    "restart, 512, restart, 5",
    "full, 28, full, 28"
  })
  void aFailedWriteIsNeverOneThatLinuxRepeatsOrTakesForSuccess(
      String given, int errno, String sent, int sentErrno) {
    Wire wire = new Wire(server, Peer.owner(), "t");
    wire.call(new Tversion(0, 8192, "9P2000.u"));
    wire.dialect = Dialect.UNIX;
    wire.call(new Tattach(0, 0, Fcall.NONE, "glenda", "", Fcall.NONE));
    wire.open(1, "f", OpenMode.OWRITE);
    wire.post(new Twrite(5, 1, 0, bytes("x")));
    Write write = manual.openings.get(0).writes.remove();
    write.fail(new CompletionException(new NinepException(given, errno)));
    assertThat(wire.await(5)).isEqualTo(new Rerror(5, sent, sentErrno));
  }

  @Test
  void anEmptyWriteReachesOnlyAHandleThatAsksForIt() throws IOException {
    Wire wire = Wire.attached(server, "t");
    wire.open(1, "f", OpenMode.OWRITE);
    assertThat(wire.call(new Twrite(1, 1, 0, bytes("")))).isEqualTo(new Rwrite(1, 0));
    assertThat(manual.openings.get(0).writes).isEmpty();
    Handle asking =
        new Handle() {
          @Override
          public boolean takesEmptyWrites() {
            return true;
          }

          @Override
          public void write(Write request) throws NinepException {
            throw new NinepException("got " + request.data().length);
          }
        };
    wire = serve(Node.file(Stats.file("f", 0666), () -> asking));
    wire.open(1, "f", OpenMode.OWRITE);
    assertThat(text(wire.call(new Twrite(1, 1, 0, bytes(""))))).isEqualTo("error: got 0");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aTruncationIsDoneOrRefusedThoughTheFileHasNoWstat(boolean honoursOtrunc) throws IOException {
    Stat stat = Stats.file("f", 0666);
    long[] length = {5};
    Wire wire =
        serve(
            new Node() {
              @Override
              public Stat stat() {
                return stat.withLength(length[0]);
              }

              @Override
              public Handle open(User user, OpenMode mode) {
                length[0] = honoursOtrunc && mode.truncates() ? 0 : length[0];
                return new Handle() {};
              }
            });
    wire.call(new Twalk(0, 0, 1, List.of("f")));
    assertThat(wire.call(new Twstat(0, 1, new NumberedStat(Stat.UNCHANGED.withLength(0)))))
        .isEqualTo(honoursOtrunc ? new Rwstat(0) : new Rerror(0, "wstat prohibited", 5));
    assertThat(length[0]).isEqualTo(honoursOtrunc ? 0 : 5);
  }

  @Test
  void aShellCanRewriteAFileThatKeepsItsLengthUntilItIsClosed() throws IOException {
    List<OpenMode> opens = new CopyOnWriteArrayList<>();
    Wire wire =
        serve(
            Node.file(
                Stats.file("f", 0666).withLength(5),
                (user, mode) -> {
                  opens.add(mode);
                  return new Handle() {};
                }));
    wire.open(1, "f", OpenMode.OWRITE.withTruncate(true));
    assertThat(wire.call(new Twstat(0, 1, new NumberedStat(Stat.UNCHANGED.withLength(0)))))
        .isEqualTo(new Rwstat(0));
    assertThat(opens).hasSize(1);
  }

  @Test
  void anAfidCountsAsNoneUntilAMechanismIsChosen() throws IOException {
    server.offer(
        "NO",
        user -> {
          throw new IOException("wrong");
        });
    assertThat(attachWithAfid(Peer.guest("guest"), "")).isInstanceOf(Rattach.class);
    assertThat(server.status()).anyMatch(line -> line.startsWith("connection guest user none"));
    assertThat(text(attachWithAfid(Peer.stranger("far"), "")))
        .isEqualTo("error: authentication required");
    assertThat(text(attachWithAfid(Peer.guest("guest"), "NO")))
        .isEqualTo("error: the afid has not authenticated");
  }

  @Test
  void theStatusTimesEveryRequestButAReadThatWaited() {
    Wire wire = Wire.attached(server, "t");
    wire.open(1, "f", OpenMode.ORDWR);
    wire.call(new Twalk(0, 0, 2, List.of("absent")));
    wire.post(new Tread(7, 1, 0, 10), new Twrite(8, 1, 0, bytes("x")));
    assertThat(server.status()).contains("requests 7", "latency +Inf 5");
    manual.openings.get(0).reads.remove().reply(bytes("event"));
    manual.openings.get(0).writes.remove().done();
    wire.settle();
    wire.session.close();
    assertThat(server.status())
        .contains("connections 0", "accepted 1", "requests 7", "errors 1", "latency +Inf 6");
  }

  private Rmessage attachWithAfid(Peer peer, String mechanism) {
    Wire wire = new Wire(server, peer, "t");
    wire.call(new Tversion(0, 8192, "9P2000"));
    wire.call(new Tauth(0, 9, "bob", "", Fcall.NONE));
    wire.call(new Twrite(0, 9, 0, bytes(mechanism)));
    return wire.call(new Tattach(0, 0, 9, "bob", "", Fcall.NONE));
  }

  private Wire serve(Node file) throws IOException {
    Node root = Node.directory("/", file);
    server.mount("u", () -> root);
    return Wire.attached(server, "u");
  }
}
