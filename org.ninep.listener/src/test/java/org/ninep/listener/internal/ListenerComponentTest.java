package org.ninep.listener.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import org.junit.jupiter.api.Test;

class ListenerComponentTest {
  @Test
  void oneValueMayHoldAddressesOfEveryForm() throws IOException {
    assertThat(ListenerComponent.endpoints("unix!/my files/s, [::1]:564 tls!*!9fs,h:1", ""))
        .map(Object::toString)
        .containsExactly("unix!/my files/s", "tcp!::1!564", "tls!*!564", "tcp!h!1");
  }

  @Test
  void aBadAddressIsNamedWithItsKey() {
    assertThatThrownBy(() -> ListenerComponent.endpoints("tcp!h!1, udp!h!2"))
        .hasMessageContainingAll("listen", "udp!h!2");
  }
}
