package org.ninep.listener.internal.socket;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.ninep.protocol.NinepException;

class InfernoEndpointTest {
  @Test
  void onlyInfernosLoginOnTheRegistrysPortServesTheRegistryAlone() throws NinepException {
    assertThat(Endpoint.parse("inferno!*!registry", "").tree()).isEqualTo("registry");
    assertThat(Endpoint.parse("inferno!*!styx", "").tree()).isEmpty();
    assertThat(Endpoint.parse("tcp!*!registry", "").tree()).isEmpty();
  }
}
