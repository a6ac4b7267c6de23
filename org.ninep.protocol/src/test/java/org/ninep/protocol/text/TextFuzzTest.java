package org.ninep.protocol.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.util.List;
import org.ninep.protocol.NinepException;

class TextFuzzTest {
  @FuzzTest(maxDuration = "3m")
  void aSavedFileIsRefusedAtALineOrReadsTheSameInPieces(byte[] file) throws NinepException {
    List<String> whole;
    try {
      whole = SavedText.lines("f", file);
    } catch (NinepException e) {
      assertThat(e.getMessage()).matches("f:\\d+: .*");
      return;
    }
    assertThat(SavedTextTest.byteByByte(file)).isEqualTo(whole);
  }

  @FuzzTest(maxDuration = "3m")
  void everyEntryOfADatabaseReadsBack(byte[] file) throws NinepException {
    List<String> lines = new String(file, UTF_8).lines().toList();
    for (Attrdb.Entry entry :
        Attrdb.parse("f", lines, problem -> assertThat(problem).matches("f:\\d+: .*"))) {
      assertThat(new Attrdb.Entry(Attrdb.parseLine(entry.toString())))
          .hasToString(entry.toString());
    }
  }

  @FuzzTest(maxDuration = "3m")
  void wordsAndAddressesAreRefusedOrReadBack(byte[] bytes) {
    String text = new String(bytes, UTF_8);
    try {
      List<String> words = Words.split(text);
      assertThat(Words.split(Words.join(words))).isEqualTo(words);
      DialString address = DialString.parse(text);
      assertThat(address).hasToString(text);
      assertThat(address.port().orElse(0)).isBetween(0, 65_535);
    } catch (NinepException e) {
      assertThat(e.getMessage()).matches("(unclosed quote|bad address) .*");
    }
  }
}
