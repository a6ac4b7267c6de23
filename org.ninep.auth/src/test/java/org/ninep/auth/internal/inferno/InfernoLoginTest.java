package org.ninep.auth.internal.inferno;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.lang.ref.Reference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.ninep.auth.internal.Recordings;
import org.ninep.protocol.auth.Login;

/** The recordings are of Inferno's mount, as alice, whose certificate expires in January 2037. */
class InfernoLoginTest {
  private static final int RECORDS = 7;

  private Instant now = Instant.parse("2030-01-01T00:00:00Z");

  @TempDir Path folder;

  private InfernoLogin login(String kind, long seed) throws IOException {
    Path file =
        Files.write(folder.resolve("key"), Recordings.read("inferno/" + kind + "-authinfo"));
    return new InfernoLogin(file, () -> now, new Random(seed));
  }

  private static byte[] client(String kind) throws IOException {
    return Recordings.read("inferno/" + kind + "-client");
  }

  private static byte[] edited(byte[] frames, int count, int index, UnaryOperator<String> edit)
      throws IOException {
    List<String> records = new ArrayList<>(Frames.split(frames, count));
    records.set(index, edit.apply(records.get(index)));
    return Frames.of(records.toArray(String[]::new));
  }

  private void assertRefused(String kind, int record, UnaryOperator<String> edit, String cause) {
    assertThatThrownBy(
            () -> Recordings.play(login(kind, 1), "", edited(client(kind), RECORDS, record, edit)))
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @ValueSource(strings = {"rsa", "elgamal"})
  void aRealClientLogsIn(String kind) throws IOException {
    Recordings.Outcome outcome = Recordings.play(login(kind, 1), "", client(kind));
    assertThat(outcome.user()).isEqualTo("alice");
    assertThat(outcome.said()).isEqualTo(Recordings.read("inferno/" + kind + "-server"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"rsa", "elgamal"})
  void aWrongNameKeyOrExpiryIsRefused(String kind) {
    assertRefused(kind, 3, key -> key.replace("alice", "bob"), "not from the server's signer");
    assertRefused(kind, 2, cert -> cert.replace("\n211", "\n311"), "not from the server's signer");
    assertThatThrownBy(() -> Recordings.play(login(kind, 2), "", client(kind)))
        .hasMessage("the client does not have the key of \"alice\"");
    now = Instant.parse("2037-02-01T00:00:00Z");
    assertRefused(kind, 0, same -> same, "the certificate of \"alice\" expired at 20");
  }

  @Test
  void theServerSignsNothingUntilTheClientHas() throws IOException {
    List<String> opening = Frames.split(client("rsa"), 4);
    byte[] said =
        Recordings.play(login("rsa", 1), "", Frames.of(opening.toArray(String[]::new))).said();
    assertThat(said).isEqualTo(Frames.of(Frames.split(said, 4).toArray(String[]::new)));
  }

  /** The server's signature of that would prove its own name on the other connection. */
  @Test
  void aChallengeFromAnotherConnectionIsNotSigned() throws IOException {
    Login.Attempt other = login("rsa", 3).begin("");
    var unused = other.step("0001\n".getBytes(UTF_8));
    String challenge = Frames.split(other.step("1".getBytes(UTF_8)), 1).get(0);
    assertRefused("rsa", 1, power -> challenge, "own challenge");
    Reference.reachabilityFence(other);
  }

  @Test
  void whatIsNotOfferedIsNamed() throws IOException {
    String challenge = Frames.split(Recordings.read("inferno/rsa-server"), 2).get(1);
    assertRefused("rsa", 0, version -> "2", "the version must be 1");
    assertRefused("rsa", 1, power -> challenge, "own challenge");
    assertRefused("rsa", 1, power -> "AA==", "is zero");
    assertRefused("rsa", 2, cert -> cert.replace("sha1", "md5"), "use sha1");
    assertRefused("rsa", 3, key -> key.replace("rsa\n", "dsa\n"), "use rsa or elgamal");
    assertRefused("rsa", 6, cipher -> "rc4_256 sha1", "-C) must be none");
    assertThatThrownBy(() -> Recordings.play(login("rsa", 1), "", Frames.error("remote: no")))
        .hasMessage("the client says \"remote: no\"");
    assertThatThrownBy(() -> Recordings.play(login("rsa", 1), "", new byte[] {19, 0, 0, 0, 100}))
        .hasMessage("the client began 9P without logging in");
  }

  @Test
  void aBadCertificateFileIsNamedWithWhatToDo() throws IOException {
    InfernoLogin login = login("rsa", 1);
    byte[] whole = Files.readAllBytes(login.file());
    String text = new String(whole, UTF_8);
    String secret = Frames.split(whole, 3).get(2).lines().toList().get(7);
    for (byte[] bad :
        List.of(
            new byte[0],
            text.substring(0, 300).getBytes(UTF_8),
            text.replace("\n", "\r\n").getBytes(UTF_8),
            edited(whole, 5, 2, key -> key.replace("server", "other")),
            edited(whole, 5, 2, key -> key.replace(secret, "AQ==")),
            edited(whole, 5, 4, modulus -> "AQ=="))) {
      Files.write(login.file(), bad);
      assertThatThrownBy(login::check)
          .hasMessageStartingWith(login.file() + ": ")
          .hasMessageContaining("getauthinfo");
    }
    Files.delete(login.file());
    assertThatThrownBy(login::check).hasMessageStartingWith(login.file() + ": no such file");
  }
}
