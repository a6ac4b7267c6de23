package org.ninep.cs.internal.ndb;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IpTest {
  @Property(seed = "1", tries = 300)
  void anAddressReadsBack(@ForAll long high, @ForAll long low) {
    Ip ip = new Ip(high, low);
    assertThat(Ip.parse(ip.toString())).contains(ip);
  }

  @Property(seed = "2", tries = 300)
  void aMaskGivesBackItsLength(@ForAll @IntRange(max = 128) int bits) {
    assertThat(new Ip(-1, -1).prefix(bits).maskBits()).hasValue(bits);
  }

  @ParameterizedTest
  @CsvSource({
    "2001:0DB8:0:0:1:0:0:1, 2001:db8::1:0:0:1",
    "2001:db8:0:1:1:1:1:1, 2001:db8:0:1:1:1:1:1",
    "0:0:0:0:0:0:0:0, ::",
    "::ffff:192.0.2.1, 192.0.2.1"
  })
  void anAddressIsPrintedInItsShortestForm(String text, String shortest) {
    assertThat(Ip.parse(text).orElseThrow()).hasToString(shortest);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "1.2.3", "1.2.3.4.", "1.2.3.256", "1.2.3.0004", "1..2.3", "a:b", ":"})
  void otherTextIsNoAddress(String text) {
    assertThat(Ip.parse(text)).isEmpty();
  }
}
