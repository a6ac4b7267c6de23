package org.ninep.protocol.client;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.message.Decoder;
import org.ninep.protocol.message.Dialect;
import org.ninep.protocol.message.Encoder;
import org.ninep.protocol.message.Fcall;
import org.ninep.protocol.message.Rmessage;
import org.ninep.protocol.message.Rmessage.Rerror;
import org.ninep.protocol.message.Rmessage.Rversion;
import org.ninep.protocol.message.Tmessage;
import org.ninep.protocol.message.Tmessage.Tversion;

class NegotiationTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"9P2000", "unknown", "error", "silence", "hang up"})
  void aServerThatKnowsOnly9P2000IsReachedHoweverItTakesAnotherOffer(String how) throws Exception {
    StandIn.Part plain =
        client -> {
          while (true) {
            Tmessage request = receive(client, Dialect.PLAN9);
            if (!(request instanceof Tversion offer)) {
              send(client, new Rerror(request.tag(), "file not found", 0), Dialect.PLAN9);
            } else if (offer.version().equals("9P2000")) {
              answer(client, "9P2000");
            } else if (how.equals("hang up")) {
              return;
            } else if (how.equals("error")) {
              send(client, new Rerror(offer.tag(), "bad version", 0), Dialect.PLAN9);
            } else if (!how.equals("silence")) {
              answer(client, how);
            }
          }
        };
    assertThat(refusalOfAttach(plain).errno()).isEqualTo(NinepException.ENOENT);
  }

  @Test
  void aSlowServerStillGetsTheDialectWithErrorNumbers() throws Exception {
    StandIn.Part slow =
        client -> {
          List<Tmessage> offers = new ArrayList<>();
          offers.add(receive(client, Dialect.PLAN9));
          offers.add(receive(client, Dialect.PLAN9));
          for (Tmessage offer : offers) {
            answer(client, ((Tversion) offer).version());
          }
          answer(client, ((Tversion) receive(client, Dialect.PLAN9)).version());
          send(client, new Rerror(receive(client, Dialect.UNIX).tag(), "odd", 77), Dialect.UNIX);
          receive(client, Dialect.UNIX);
        };
    assertThat(refusalOfAttach(slow).errno()).isEqualTo(77);
  }

  @ParameterizedTest
  @ValueSource(strings = {"unknown", "9P2000.L", "Rlerror"})
  void aServerThatKnowsOnlyTheLinuxDialectIsNamedAsSuch(String how) throws Exception {
    StandIn.Part linux =
        client -> {
          while (true) {
            if (((Tversion) receive(client, Dialect.PLAN9)).version().equals("9P2000.L")) {
              answer(client, "9P2000.L");
            } else if (how.equals("Rlerror")) {
              client.write(ByteBuffer.wrap(new byte[] {11, 0, 0, 0, 7, -1, -1, 5, 0, 0, 0}));
            } else {
              answer(client, how);
            }
          }
        };
    assertThatThrownBy(() -> refusalOfAttach(linux)).hasMessageContaining("only 9P2000.L");
  }

  @Test
  void infernosLargestMsizeIsTradedForOneThatItCanStatWith() throws Exception {
    StandIn.Part inferno =
        client -> {
          int msize = 0;
          Tmessage request = receive(client, Dialect.PLAN9);
          for (; request instanceof Tversion offer; request = receive(client, Dialect.PLAN9)) {
            msize = Math.min(offer.msize(), 65_560);
            send(client, new Rversion(Fcall.NOTAG, msize, "9P2000"), Dialect.PLAN9);
          }
          send(client, new Rerror(request.tag(), "msize " + msize, 0), Dialect.PLAN9);
          receive(client, Dialect.PLAN9);
        };
    assertThat(refusalOfAttach(inferno)).hasMessage("msize 65536");
  }

  @Test
  void anotherProtocolIsNamedAsSuch() {
    StandIn.Part ssh =
        client -> {
          client.write(StandardCharsets.UTF_8.encode("SSH-2.0-OpenSSH\r\n"));
          receive(client, Dialect.PLAN9);
          receive(client, Dialect.PLAN9);
        };
    assertThatThrownBy(() -> refusalOfAttach(ssh)).hasMessageContaining("does not speak 9P");
  }

  private NinepException refusalOfAttach(StandIn.Part part) throws IOException {
    try (StandIn server = new StandIn(folder.resolve("s"), part);
        Client client = Dialer.standard().dial(server.address(), Credentials.of(""))) {
      client.attach(Credentials.of(""), "");
      throw new AssertionError("attached");
    } catch (NinepException refusal) {
      return refusal;
    }
  }

  private static void answer(SocketChannel client, String version) throws IOException {
    send(client, new Rversion(Fcall.NOTAG, 8192, version), Dialect.PLAN9);
  }

  private static void send(SocketChannel client, Rmessage reply, Dialect dialect)
      throws IOException {
    client.write(Encoder.frame(reply, dialect));
  }

  private static Tmessage receive(SocketChannel client, Dialect dialect) throws IOException {
    ByteBuffer frame = ByteBuffer.allocate(8192).order(LITTLE_ENDIAN).limit(4);
    while (frame.hasRemaining()) {
      if (client.read(frame) < 0) {
        throw new EOFException();
      } else if (frame.position() == 4) {
        frame.limit(frame.getInt(0));
      }
    }
    return Decoder.request(frame.flip(), dialect);
  }
}
