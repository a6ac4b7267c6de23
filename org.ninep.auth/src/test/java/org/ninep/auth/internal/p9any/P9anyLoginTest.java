package org.ninep.auth.internal.p9any;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.ninep.auth.internal.Recordings;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.SecretsFile;
import org.ninep.protocol.text.FileLimit;

/** The recording is of tlsclient's dp9ik code, logging in as glenda. */
class P9anyLoginTest {
  static final String KEY = "8ae32cd857a7cf995977064065710fb8";

  /** Where the parts of the client's last message start. */
  private static final int PUBLIC_KEY = "dp9ik ninep\0".length() + 8;

  private static final int TICKET = PUBLIC_KEY + 56;
  private static final int AUTHENTICATOR = TICKET + 124;

  private SecretsFile<UserKey> keys;
  private byte[] client;

  @TempDir Path folder;

  @BeforeEach
  void addGlenda() throws IOException {
    keys = new SecretsFile<>(folder.resolve("keys"), new FileLimit("max", 999), UserKey::parse);
    keys.put("glenda", UserKey.ofPassword("pass wörd"));
    client = Recordings.read("p9any/login-client");
  }

  private Recordings.Outcome play(String claim, long seed, byte[] said) throws IOException {
    return Recordings.play(new P9anyLogin(keys, "ninep", new Random(seed)), claim, said);
  }

  @Test
  void aRealClientLogsIn() throws IOException {
    Recordings.Outcome outcome = play("glenda", 1, client);
    assertThat(outcome.user()).isEqualTo("glenda");
    assertThat(outcome.said()).isEqualTo(Recordings.read("p9any/login-server"));
  }

  @Test
  void theKeyIsInAPrivateFileWithItsFormat() throws IOException {
    assertThat(keys.path()).hasContent("format 1\nuser glenda " + KEY + "\n");
    assertThat(Files.getPosixFilePermissions(keys.path()))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
  }

  @Test
  void aRecordingCannotBePlayedAgain() {
    assertThatThrownBy(() -> play("glenda", 2, client)).hasMessageContaining("wrong password");
  }

  @Test
  void aWrongPasswordAndAnUnknownNameLookAlike() throws IOException {
    keys.put("glenda", UserKey.ofPassword("another"));
    for (String name : new String[] {"glenda", "nobody", ""}) {
      assertThat(play(name, 1, Arrays.copyOf(client, PUBLIC_KEY)).said())
          .hasSize(Recordings.read("p9any/login-server").length - 68);
      assertThatThrownBy(() -> play(name, 1, client))
          .hasMessage("wrong password, or no such dp9ik user");
    }
  }

  @Test
  void aTicketThatItsMakerWroteAnotherNameInIsRefused() throws Exception {
    Random random = new Random(1);
    UserKey.decoy(random);
    random.nextBytes(new byte[8]);
    byte[] key =
        new KeyExchange("glenda", UserKey.parse(KEY), random)
            .finish(Arrays.copyOfRange(client, PUBLIC_KEY, TICKET));
    byte[] ticket =
        Envelope.SERVER_TICKET.open(key, Arrays.copyOfRange(client, TICKET, AUTHENTICATOR)).array();
    System.arraycopy("bootes".getBytes(UTF_8), 0, ticket, 8 + 28, 6);
    System.arraycopy(Envelope.SERVER_TICKET.seal(key, ticket), 0, client, TICKET, 124);
    assertThatThrownBy(() -> play("glenda", 1, client))
        .hasMessage("the ticket is for another user, \"bootes\"");
  }

  @Test
  void aChangeAnywhereInTheProofIsRefused() {
    for (int at = PUBLIC_KEY; at < client.length; at += 5) {
      byte[] changed = client.clone();
      changed[at] ^= 1;
      assertThatThrownBy(() -> play("glenda", 1, changed)).isInstanceOf(NinepException.class);
    }
  }

  @Test
  void aPublicKeyThatIsNotCanonicalIsRefused() {
    for (int fill : new int[] {0, 0x80, 0xff}) {
      Arrays.fill(client, PUBLIC_KEY, TICKET, (byte) fill);
      assertThatThrownBy(() -> play("glenda", 1, client)).hasMessageContaining("not a point");
    }
  }

  @Test
  void p9sk1AndALongNameAreRefused() {
    assertThatThrownBy(() -> play("glenda", 1, "p9sk1 ninep\0".getBytes(UTF_8)))
        .hasMessageContaining("only dp9ik in the domain ninep");
    assertThatThrownBy(() -> play("é".repeat(14), 1, client)).hasMessageContaining("27 bytes");
  }

  @Test
  void bothSidesOfAnExchangeReachTheSamePoint() throws NinepException {
    Random random = new Random(1);
    for (int i = 0; i < 12; i++) {
      byte[][] values = new byte[3][56];
      Arrays.stream(values).forEach(random::nextBytes);
      CurvePoint mask = CurvePoint.ofHash(values[2]);
      byte[] masked = CurvePoint.BASE.times(values[0]).plus(mask).encode();
      assertThat(CurvePoint.decode(masked).minus(mask).times(values[1]).encode())
          .isEqualTo(CurvePoint.BASE.times(values[1]).times(values[0]).encode());
    }
  }
}
