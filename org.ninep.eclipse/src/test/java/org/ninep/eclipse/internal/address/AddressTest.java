package org.ninep.eclipse.internal.address;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** In the tables ¶ is a newline, ¬ a carriage return, and ‹ › mark a selection. */
class AddressTest {
  @ParameterizedTest
  @CsvSource(
      delimiterString = " | ",
      textBlock =
          """
          2 | ab¶cd¶ef | ab¶‹cd¶›ef
          3 | ab¶cd¶ef | ab¶cd¶‹ef›
          2 | ab¬¶cd¬¶ef | ab¬¶‹cd¬¶›ef
          2 | ab¶ | ab¶‹›
          0 | a‹b›¶cd | ‹›ab¶cd
          $ | ab¶cd | ab¶cd‹›
          . | a‹b›¶cd | a‹b›¶cd
          '#2' | 😀é¶cd | 😀é‹›¶cd
          '#1,#4' | ab¶cd | a‹b¶c›d
          2,3 | a¶b¶c¶d | a¶‹b¶c¶›d
          , | a¶b | ‹a¶b›
          2, | a¶b¶c | a¶‹b¶c›
          ,2 | a¶b¶c | ‹a¶b¶›c
          + | ‹a›¶b¶c | a¶‹b¶›c
          -2 | a¶b¶‹c› | ‹a¶›b¶c
          $- | a¶b¶ | a¶‹b¶›
          1++ | a¶b¶c | a¶b¶‹c›
          1- | a¶b | ‹›a¶b
          +0 | a‹b›c¶d | ab‹c¶›d
          -0 | x¶a‹b›c | x¶‹a›bc
          /c/-+ | a¶bcd¶e | a¶‹bcd¶›e
          2;+1 | a¶b¶c¶d | a¶‹b¶c¶›d
          /b/;/a/ | a b a | a ‹b a›
          """)
  void linesCharactersAndRangesAreThoseOfSam(String address, String before, String after)
      throws AddressException {
    assertThat(select(address, before)).isEqualTo(after);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " | ",
      textBlock =
          """
          2-#0+#3-#1 | ab¶cdef | ab¶cd‹›ef
          1-#0+#1-#1 | ab | ‹›ab
          1-#0+#0-#1 | ab | ‹›ab
          1-#1+#2 | ab | a‹›b
          1-#0+#3-#1 | 😀éx | 😀é‹›x
          1-#0+#9-#1 | ab¶cdefghijk | ab‹›¶cdefghijk
          1-#0+#9-#1 | ab¬¶cd | ab‹›¬¶cd
          2-#0+#9-#1 | ab¶cd | ab¶cd‹›
          1-#0+#2-#1,2-#0+#3-#1 | ab¶cde | a‹b¶cd›e
          """)
  void aColumnCountsFromOneAndStaysOnItsLine(String address, String before, String after)
      throws AddressException {
    assertThat(select(address, before)).isEqualTo(after);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " | ",
      textBlock =
          """
          /main | int main() | int ‹main›()
          /a/ | ‹a› a a | a ‹a› a
          /a/ | a ‹a› | ‹a› a
          ?a? | a a ‹b› a | a ‹a› b a
          -/a/ | ‹b› a a | b a ‹a›
          2/a/ | a¶a¶a | a¶a¶‹a›
          /a|ab/ | ab | ‹ab›
          /^b.*$/ | ab¬¶bc¬¶ | ab¬¶‹bc›¬¶
          /a\\nb/ | a¬¶b | ‹a¬¶b›
          /a[^x]+/ | ab¶c | ‹ab›¶c
          /a{2}\\d/ | aa1 a{2}d | aa1 ‹a{2}d›
          /[[a-c\\]]+/ | x[b]y | x‹[b]›y
          /a\\/b/ | a/b | ‹a/b›
          /😀./ | a😀😀b | a‹😀😀›b
          """)
  void searchesUsePlan9sExpressionsAndWrapAround(String address, String before, String after)
      throws AddressException {
    assertThat(select(address, before)).isEqualTo(after);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " | ",
      textBlock =
          """
          4 | no such line: its last is 3
          1-2 | no such line
          '#99' | no such character
          3,1 | ends before it starts
          /x/ | nothing matches /x/
          /(a/ | bad regular expression
          // | is empty
          2x | not an address, from "x" on
          99999999999 | too large
          """)
  void aBadAddressSaysWhatIsWrong(String address, String cause) {
    assertThatThrownBy(() -> select(address, "a¶b¶c"))
        .isInstanceOf(AddressException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void anExpressionThatWouldBacktrackForEverEnds() {
    assertThatThrownBy(() -> select("/(a+a+)+(a|aa)*b/", "a".repeat(50_000)))
        .hasMessageContaining("nothing matches");
  }

  @Property(seed = "9", tries = 3000)
  void anyAddressIsRefusedOrLiesWithinTheText(
      @ForAll("addresses") String address, @ForAll("texts") String text) {
    Span span;
    try {
      span = Address.find(address, text, new Span(0, 0));
    } catch (AddressException e) {
      assertThat(e.getMessage()).isNotBlank();
      return;
    }
    assertThat(List.of(0, span.start(), span.end(), text.length())).isSorted();
  }

  @Provide
  Arbitrary<String> addresses() {
    return Arbitraries.strings().withChars("012#+-,;.$/?a^*()[]\\").ofMaxLength(7);
  }

  @Provide
  Arbitrary<String> texts() {
    return Arbitraries.strings().withChars("ab\r\n").ofMaxLength(9);
  }

  private static String select(String address, String marked) throws AddressException {
    String plain = marked.replace('¶', '\n').replace('¬', '\r');
    Span before = new Span(Math.max(0, plain.indexOf('‹')), Math.max(0, plain.indexOf('›') - 1));
    String text = plain.replaceAll("[‹›]", "");
    Span span = Address.find(address, text, before);
    String after =
        new StringBuilder(text).insert(span.end(), '›').insert(span.start(), '‹').toString();
    return after.replace('\n', '¶').replace('\r', '¬');
  }
}
