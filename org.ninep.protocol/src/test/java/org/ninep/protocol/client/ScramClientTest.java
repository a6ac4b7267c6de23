package org.ninep.protocol.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.ninep.protocol.NinepException;

/** The exchange is the example in section 3 of RFC 7677. */
class ScramClientTest {
  private static final String NONCE = "rOprNGfwEbeRWgbNEkqO%hvYDpWUa2RaTCAfuxFIlj)hNlF$k0";
  private static final String CHALLENGE = "r=" + NONCE + ",s=W22ZaJ0SNY7soEsUEjb6gQ==,i=4096";

  private final ScramClient client =
      new ScramClient("user", new Password("pencil"), "rOprNGfwEbeRWgbNEkqO");

  @Test
  void itSaysWhatTheRfcSays() throws NinepException {
    assertThat(client.first()).isEqualTo("n,,n=user,r=rOprNGfwEbeRWgbNEkqO");
    assertThat(client.prove(CHALLENGE))
        .isEqualTo("c=biws,r=" + NONCE + ",p=dHzbZapWIk4jUhN+Ute9ytag9zjfMHgsqmmiz7AndVQ=");
    client.check("v=6rriTRBi23WpRR/wtup+mMhUZUn/dB5nLTJRsjl95G4=");
  }

  @Test
  void itTrustsNoServerThatLacksTheVerifierOrWeakensTheProof() throws NinepException {
    assertThatThrownBy(() -> client.prove(CHALLENGE.replace("4096", "1")))
        .hasMessageContaining("iterations");
    assertThatThrownBy(() -> client.prove(CHALLENGE.replace("rOpr", "XXXX")))
        .hasMessageContaining("nonce");
    client.prove(CHALLENGE);
    assertThatThrownBy(() -> client.check("v=AAAA")).hasMessageContaining("did not prove");
  }
}
