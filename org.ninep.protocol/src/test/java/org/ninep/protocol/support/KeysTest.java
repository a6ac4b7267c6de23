package org.ninep.protocol.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.ninep.protocol.NinepException;

class KeysTest {
  private final Keys keys = new Keys("org.example");

  @Test
  void aValueOutOfRangeOrNoNumberNamesItsKey() throws NinepException {
    assertThat(keys.number("max.x", () -> 5, 5, 5)).isEqualTo(5);
    assertThatThrownBy(() -> keys.number("max.x", () -> 4, 5, Long.MAX_VALUE))
        .hasMessage("org.example: max.x must be a whole number of at least 5, not 4");
    assertThatThrownBy(() -> keys.count("max.x", () -> Long.parseLong("many")))
        .hasMessage("org.example: max.x must be a whole number from 1 to 2147483647");
  }
}
