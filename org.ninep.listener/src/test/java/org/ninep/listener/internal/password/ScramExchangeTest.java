package org.ninep.listener.internal.password;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.ninep.protocol.auth.Authenticator;
import org.ninep.protocol.support.SecretsFile;
import org.ninep.protocol.support.scram.Scram;
import org.ninep.protocol.text.FileLimit;

/** The exchange is the example in section 3 of RFC 7677. */
class ScramExchangeTest {
  static final String FIRST = "n,,n=user,r=rOprNGfwEbeRWgbNEkqO";
  static final String SERVER_NONCE = "%hvYDpWUa2RaTCAfuxFIlj)hNlF$k0";
  private static final String NONCE = "rOprNGfwEbeRWgbNEkqO" + SERVER_NONCE;
  private static final String LAST =
      "c=biws,r=" + NONCE + ",p=dHzbZapWIk4jUhN+Ute9ytag9zjfMHgsqmmiz7AndVQ=";

  static Scram.Verifier verifier(String password) {
    byte[] salt = Base64.getDecoder().decode("W22ZaJ0SNY7soEsUEjb6gQ==");
    return Scram.Verifier.of(Scram.salt(password, salt, 4096), salt, 4096);
  }

  @Test
  void itAnswersWhatTheRfcAnswers() throws IOException {
    ScramExchange exchange = new ScramExchange("user", verifier("pencil"), SERVER_NONCE);
    assertThat(step(exchange, FIRST))
        .isEqualTo("r=" + NONCE + ",s=W22ZaJ0SNY7soEsUEjb6gQ==,i=4096");
    assertThat(exchange.proved()).isFalse();
    assertThat(step(exchange, LAST)).isEqualTo("v=6rriTRBi23WpRR/wtup+mMhUZUn/dB5nLTJRsjl95G4=");
    assertThat(exchange.proved()).isTrue();
  }

  @Test
  void aProofFailsForAnotherPasswordNonceOrUser() {
    fails(new ScramExchange("user", verifier("pen"), SERVER_NONCE), "wrong password");
    fails(new ScramExchange("user", verifier("pencil"), "fresh"), "another exchange");
    fails(new ScramExchange("root", verifier("pencil"), SERVER_NONCE), "not that of the Tauth");
  }

  @Test
  void anUnknownUserLooksLikeAKnownOneUntilTheProof(@TempDir Path folder) throws IOException {
    SecretsFile<Scram.Verifier> users =
        new SecretsFile<>(
            folder.resolve("users"), new FileLimit("max.file", 1000), Scram.Verifier::parse);
    users.put("other", verifier("pencil"));
    Map<String, Scram.Verifier> known = users.read();
    Authenticator scram = new ScramAuthenticator(() -> known);
    String salt = Scram.field(step(scram.begin("user"), FIRST), 1, 's');
    assertThat(step(scram.begin("user"), FIRST)).endsWith(",s=" + salt + ",i=4096");
    assertThat(salt)
        .hasSameSizeAs(verifier("pencil").salt())
        .isNotEqualTo(verifier("pencil").salt());
  }

  private static void fails(ScramExchange exchange, String cause) {
    assertThatThrownBy(
            () -> {
              step(exchange, FIRST);
              step(exchange, LAST);
            })
        .hasMessageContaining(cause);
    assertThat(exchange.proved()).isFalse();
  }

  static String step(Authenticator.Exchange exchange, String message) throws IOException {
    return new String(exchange.step(message.getBytes(UTF_8)), UTF_8);
  }
}
