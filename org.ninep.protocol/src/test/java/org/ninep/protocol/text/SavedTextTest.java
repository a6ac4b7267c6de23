package org.ninep.protocol.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.ninep.protocol.NinepException;

class SavedTextTest {
  private static final List<String> LINES = List.of("# règles €", "", "data is café");

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE", "windows-1252"})
  void everyEncodingAndLineEndGivesTheSameLines(String charset) throws IOException {
    for (String mark : charset.startsWith("UTF") ? List.of("", "\ufeff") : List.of("")) {
      for (String end : List.of("\n", "\r\n", "\r")) {
        for (String last : List.of("", end, "\032")) {
          byte[] file = (mark + String.join(end, LINES) + last).getBytes(charset);
          assertThat(SavedText.lines("f", file)).isEqualTo(LINES);
          assertThat(byteByByte(file)).isEqualTo(LINES);
        }
      }
    }
  }

  @Test
  void whatIsNotTextIsRefusedAtItsLine() {
    assertThatThrownBy(() -> SavedText.lines("f", "ab\nc\0".getBytes(UTF_8)))
        .hasMessageStartingWith("f:2: NUL");
    assertThatThrownBy(() -> SavedText.lines("f", new byte[] {'a', 'b', (byte) 0x81}))
        .hasMessageStartingWith("f:1: not valid UTF-8");
    assertThatThrownBy(() -> SavedText.lines("f", new byte[] {-1, -2, 'a', 0, 'b'}))
        .hasMessageStartingWith("f:1: not valid UTF-16LE");
  }

  @Test
  void aLineOfUtf8WithAStrayByteIsNotMistakenForWindows1252() {
    byte[] file = {'a', 'b', (byte) 0xc3, (byte) 0xa9, (byte) 0xe9};
    assertThatThrownBy(() -> SavedText.lines("f", file))
        .hasMessageStartingWith("f:1: not valid UTF-8");
  }

  @Test
  void aShortFirstLineIsGivenAtOnce() throws IOException {
    assertThat(new SavedText("f").add("x\n".getBytes(UTF_8))).containsExactly("x");
    assertThat(new SavedText("f").add("xy\n".getBytes(UTF_8))).containsExactly("xy");
  }

  @Test
  void aLineThatIsNotTextCostsADatabaseOnlyItselfOrTheEntryThatItStarts(@TempDir Path folder)
      throws IOException {
    String text = "a=1\n#\201\n b=2\n c=\0\n d=4\ne=\303\251\351\n f=6\ng=7\n";
    Path file = Files.writeString(folder.resolve("f"), text, ISO_8859_1);
    List<String> problems = new ArrayList<>();
    assertThat(Attrdb.parse("f", SavedText.read(file, problems::add), problems::add))
        .map(Attrdb.Entry::toString)
        .containsExactly("a=1 b=2 d=4", "g=7");
    assertThat(problems)
        .containsExactly(
            file + ":2: not valid UTF-8; save the file as UTF-8",
            file + ":4: NUL character; save the file as UTF-8 text",
            file + ":6: not valid UTF-8; save the file as UTF-8");
  }

  @Test
  void aMissingFileIsNamed(@TempDir Path folder) {
    assertThatThrownBy(() -> SavedText.read(folder.resolve("absent")))
        .hasMessageEndingWith("absent: no such file");
  }

  static List<String> byteByByte(byte[] file) throws NinepException {
    SavedText text = new SavedText("f");
    List<String> lines = new ArrayList<>();
    for (byte b : file) {
      lines.addAll(text.add(new byte[] {b}));
    }
    lines.addAll(text.finish());
    return lines;
  }
}
