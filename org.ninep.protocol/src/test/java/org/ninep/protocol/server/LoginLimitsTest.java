package org.ninep.protocol.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.ninep.protocol.server.Wire.bytes;
import static org.ninep.protocol.server.Wire.text;

import java.io.IOException;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.message.Tmessage;
import org.ninep.protocol.message.Tmessage.Tauth;
import org.ninep.protocol.message.Tmessage.Tversion;
import org.ninep.protocol.message.Tmessage.Twrite;

/** What a client that has proved nothing can make the server keep. */
class LoginLimitsTest {
  private final Server server = new Server();
  private final Semaphore guesses = new Semaphore(0);

  @BeforeEach
  void offer() throws NinepException {
    server.offer(
        "NO",
        user -> {
          guesses.release();
          throw new IOException("wrong");
        });
  }

  @AfterEach
  void stop() {
    server.close();
  }

  @Test
  void afidsCountAgainstTheMemoryOfAllConnections() {
    server.setLimit(Limit.MEMORY, 1 << 20);
    Wire wire = stranger("192.0.2.1");
    wire.post(
        IntStream.range(0, 40)
            .mapToObj(afid -> new Tauth(afid, afid, "alice", "", 0))
            .toArray(Tmessage[]::new));
    assertThat(wire.closedFor).contains("held most");
  }

  @Test
  void guessesFromOneAddressWaitInALineOfLimitedLengthThatOthersPass() throws InterruptedException {
    Wire guesser = stranger("192.0.2.1");
    for (int afid = 0; afid < 400; afid++) {
      guess(guesser, afid);
    }
    assertThat(guesser.replies)
        .map(Wire::text)
        .contains("error: over the limit of 256 logins under way from one address");
    Wire other = stranger("192.0.2.2");
    guess(other, 1);
    assertThat(text(other.await(1))).isEqualTo("error: authentication failed");
    assertThat(guesses.availablePermits()).isBetween(2, 144);
  }

  private Wire stranger(String source) {
    Wire wire = new Wire(server, Peer.stranger(source), "");
    wire.call(new Tversion(0, 8192, "9P2000"));
    return wire;
  }

  private static void guess(Wire wire, int afid) {
    wire.call(new Tauth(1000, afid, "alice", "", 0));
    wire.call(new Twrite(1000, afid, 0, bytes("NO")));
    wire.post(new Twrite(afid, afid, 0, bytes("guess")));
  }
}
