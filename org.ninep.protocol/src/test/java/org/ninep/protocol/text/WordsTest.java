package org.ninep.protocol.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.ninep.protocol.NinepException;

class WordsTest {
  @Test
  void quotesMayStartAnywhereInAWord() throws NinepException {
    assertThat(Words.split(" a\t'' 'it''s' half' 'way ''''\r\n"))
        .containsExactly("a", "", "it's", "half way", "'");
  }

  @Test
  void anUnclosedQuoteIsShownSafely() {
    assertThatThrownBy(() -> Words.split("a 'b\033[2J"))
        .hasMessage("unclosed quote in \"'b\\x1b[2J\"");
  }

  @Property(seed = "1")
  void anyWordsReadBack(@ForAll("words") List<String> words) throws NinepException {
    assertThat(Words.split(Words.join(words))).isEqualTo(words);
  }

  @Provide
  Arbitrary<List<String>> words() {
    return Arbitraries.strings().withChars("a' \t\n\"é").ofMaxLength(6).list().ofMaxSize(5);
  }

  @Test
  void aDialStringHasTwoOrThreePartsUnlessItIsAPath() throws NinepException {
    assertThat(DialString.parse("tcp!::1!564").port()).hasValue(564);
    assertThat(DialString.parse("tcp!h!65536").port()).isEmpty();
    assertThat(DialString.parse("unix!/a!b!c").host()).isEqualTo("/a!b!c");
    for (String bad : List.of("h", "tcp!!1", "tcp!h!", "a!b!c!d")) {
      assertThatThrownBy(() -> DialString.parse(bad)).hasMessageContaining(bad);
    }
  }
}
