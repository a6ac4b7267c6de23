package org.ninep.protocol.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.ninep.protocol.NinepException;

class DialStringTest {
  @ParameterizedTest
  @CsvSource({
    "host:564, tcp!host!564",
    "[::1]:564, tcp!::1!564",
    "*:9fs, tcp!*!9fs",
    "tcp!::1!564, tcp!::1!564",
    "tls!host:5641, tls!host!5641",
    "tls![::1]:5641, tls!::1!5641",
    "tcp!::1, tcp!::1",
    "unix!/tmp/ns.me.:0/plumb, unix!/tmp/ns.me.:0/plumb",
    "unix!a:1, unix!a:1"
  })
  void anAddressMayBeTypedInEitherStyle(String typed, String meant) throws NinepException {
    assertThat(DialString.parseTyped(typed)).hasToString(meant);
  }

  @ParameterizedTest
  @ValueSource(strings = {"host", "host:", ":564", "::1", "http://host:80", "[]:1"})
  void anythingElseIsRefusedWithItsText(String typed) {
    assertThatThrownBy(() -> DialString.parseTyped(typed)).hasMessageContaining(typed);
  }
}
