package org.ninep.listener.internal.password;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.io.IOException;
import java.util.List;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.scram.Scram;

class ScramFuzzTest {
  private static final Scram.Verifier VERIFIER = ScramExchangeTest.verifier("not in any input");

  @FuzzTest(maxDuration = "3m")
  void noMessageProvesAnythingOrFailsWithoutACause(byte[] message) throws IOException {
    ScramExchange fresh = new ScramExchange("user", VERIFIER, "s");
    ScramExchange challenged = new ScramExchange("user", VERIFIER, "s");
    ScramExchangeTest.step(challenged, "n,,n=user,r=c");
    for (ScramExchange exchange : List.of(fresh, challenged)) {
      try {
        exchange.step(message);
        Scram.Verifier.parse(new String(message, UTF_8));
      } catch (NinepException e) {
        assertThat(e.getMessage()).isNotBlank();
      }
      assertThat(exchange.proved()).isFalse();
    }
  }
}
