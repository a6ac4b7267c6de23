package org.ninep.protocol.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.ninep.protocol.server.Wire.bytes;
import static org.ninep.protocol.server.Wire.text;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.auth.Login;
import org.ninep.protocol.message.Dialect;
import org.ninep.protocol.message.Encoder;
import org.ninep.protocol.message.Fcall;
import org.ninep.protocol.message.Rmessage;
import org.ninep.protocol.message.Rmessage.Rattach;
import org.ninep.protocol.message.Rmessage.Rerror;
import org.ninep.protocol.message.Tmessage.Tattach;
import org.ninep.protocol.message.Tmessage.Tauth;
import org.ninep.protocol.message.Tmessage.Tread;
import org.ninep.protocol.message.Tmessage.Tversion;
import org.ninep.protocol.message.Tmessage.Twrite;

class LoginTest {
  private final Server server = new Server();

  /** Says "who?", takes a name of three letters, says "word?" and takes "open". */
  private record Door(boolean usesAfid) implements Login {
    @Override
    public byte[] greeting() {
      return "who?".getBytes(UTF_8);
    }

    @Override
    public byte[] refusal() {
      return "no".getBytes(UTF_8);
    }

    @Override
    public Attempt begin(String claim) {
      List<String> said = new ArrayList<>();
      return new Attempt() {
        @Override
        public int wanted() {
          return said.isEmpty() ? 3 : 4;
        }

        @Override
        public byte[] step(byte[] given) throws IOException {
          said.add(new String(given, UTF_8));
          if (said.size() == 2 && !said.get(1).equals("open")) {
            throw new IOException("wrong word");
          }
          return (said.size() == 1 ? "word?" : "").getBytes(UTF_8);
        }

        @Override
        public Optional<String> user() {
          return said.size() == 2 ? Optional.of(said.get(0)) : Optional.empty();
        }
      };
    }
  }

  @BeforeEach
  void offer() throws IOException {
    server.mount("t", new ManualTree());
    server.offer("afid", new Door(true));
    server.offer("stream", new Door(false));
  }

  @AfterEach
  void stop() {
    server.close();
  }

  @Test
  void onAnAfidTheServerSpeaksFirstAndWritesMayBeCutAnywhere() {
    Wire wire = new Wire(server, Peer.challenged("afid", "far"), "t");
    wire.call(new Tversion(0, 8192, "9P2000"));
    assertThat(attach(wire, Fcall.NONE, "bob")).hasToString(refusal("authentication required"));
    wire.call(new Tauth(0, 9, "bob", "", Fcall.NONE));
    assertThat(attach(wire, 9, "bob")).hasToString(refusal("the afid has not authenticated"));
    assertThat(text(wire.call(new Tread(0, 9, 0, 3)))).isEqualTo("who");
    wire.call(new Twrite(0, 9, 0, bytes("b")));
    wire.call(new Twrite(0, 9, 0, bytes("obop")));
    assertThat(text(wire.call(new Tread(0, 9, 0, 99)))).isEqualTo("?word?");
    wire.call(new Twrite(0, 9, 0, bytes("en")));
    assertThat(text(attach(wire, 9, "eve"))).contains("authenticated as \"bob\"");
    assertThat(attach(wire, 9, "bob")).isInstanceOf(Rattach.class);
  }

  @Test
  void aLoginBeforeTheProtocolNamesTheUserAndLosesNothingThatFollowsIt() {
    Wire wire = new Wire(server, Peer.challenged("stream", "far"), "t");
    StringBuilder heard = listen(wire);
    wire.until(() -> heard.toString().equals("who?"));
    wire.session.receive(bytes("bob"));
    wire.until(() -> heard.toString().equals("who?word?"));
    wire.raw = null;
    ByteBuffer version = Encoder.frame(new Tversion(3, 8192, "9P2000"), Dialect.PLAN9);
    wire.session.receive(ByteBuffer.allocate(9).put(bytes("open")).put(version.slice(0, 5)).flip());
    wire.session.receive(version.position(5));
    wire.await(3);
    assertThat(attach(wire, Fcall.NONE, "anyone")).isInstanceOf(Rattach.class);
    assertThat(server.status()).anyMatch(line -> line.startsWith("connection far user bob"));
  }

  @Test
  void aFailedLoginBeforeTheProtocolIsToldSoAndCountedAndClosed() {
    Wire wire = new Wire(server, Peer.challenged("stream", "far"), "t");
    StringBuilder heard = listen(wire);
    wire.session.receive(bytes("bobshut"));
    wire.until(() -> wire.closedFor != null);
    assertThat(heard).startsWith("who?").endsWith("no");
    assertThat(server.status()).contains("failed-logins 1");
  }

  @Test
  void aNetworkWhoseLoginIsNotRunningLetsNobodyIn() {
    Wire wire = new Wire(server, Peer.challenged("absent", "far"), "t");
    wire.post(new Tversion(0, 8192, "9P2000"));
    assertThat(wire.replies).isEmpty();
    assertThat(wire.closedFor).isEqualTo("no login for \"absent\" is running");
  }

  private static StringBuilder listen(Wire wire) {
    StringBuilder heard = new StringBuilder();
    wire.raw = frame -> heard.append(UTF_8.decode(frame));
    return heard;
  }

  private static Rmessage attach(Wire wire, int afid, String user) {
    return wire.call(new Tattach(0, 0, afid, user, "", Fcall.NONE));
  }

  private static String refusal(String why) {
    return new Rerror(0, why, NinepException.EIO).toString();
  }
}
