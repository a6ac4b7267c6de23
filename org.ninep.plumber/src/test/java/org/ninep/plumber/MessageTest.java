package org.ninep.plumber;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MessageTest {
  @Test
  void packsAsSixLinesAndTheData() {
    Message message =
        Message.of("é\n")
            .withSrc("acme")
            .withDst("edit")
            .withWdir("/a b")
            .withAttribute("addr", "3")
            .withAttribute("note", "it's x=1")
            .withAttribute("none", "");
    assertThat(new String(message.pack(), UTF_8))
        .isEqualTo("acme\nedit\n/a b\ntext\naddr=3 note='it''s x=1' none=\n3\né\n");
  }

  @Property(seed = "1", tries = 300)
  void whatIsPackedUnpacksTheSame(
      @ForAll @Chars({'a', '\'', 'é'}) @StringLength(max = 3) String name,
      @ForAll @Chars({'a', ' ', '\t', '\'', '=', '☺', '\r'}) @StringLength(max = 8) String value,
      @ForAll byte[] data)
      throws IOException {
    Message message =
        Message.of("")
            .withSrc(value)
            .withType(name)
            .withAttribute(name, value)
            .withAttribute(name, name)
            .withData(data);
    assertThat(Message.unpack(message.pack())).isEqualTo(message).hasSameHashCodeAs(message);
    assertThat(message.attribute(name)).contains(value);
  }

  @Test
  void attributesAreReadHoweverTheyAreSpacedAndQuoted() throws IOException {
    Message message = Message.unpack("\n\n\n\n \ta='x'  b=p' 'q\tc==''\n\n".getBytes(UTF_8));
    assertThat(new String(message.pack(), UTF_8)).isEqualTo("\n\n\n\na=x b='p q' c='='\n0\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      value = {
        "s||/|text|;fewer than six lines",
        "s||/|text||many|data;ndata is not a count: \"many\"",
        "s||/|text||-1|data;ndata is not a count",
        "s||/|text||2|data;ndata is 2, but 4 bytes follow",
        "s||/|text|a=1 junk|0|;no name=value in attribute \"junk\"",
        "s||/|text|a='x y|0|;unclosed quote in attribute"
      })
  void aMalformedMessageIsRefusedWithItsCause(String lines, String cause) {
    assertThatThrownBy(() -> Message.unpack(lines.replace('|', '\n').getBytes(UTF_8)))
        .hasMessageContaining(cause);
  }

  @Test
  void noFieldCanForgeAnother() {
    assertThatThrownBy(() -> Message.of("").withSrc("a\nb")).hasMessageContaining("newline in src");
    assertThatThrownBy(() -> Message.of("").withAttribute("a b", "")).hasMessageContaining("a b");
    assertThatThrownBy(() -> Message.of("").withAttribute("a", "\n"))
        .hasMessageContaining("newline");
  }

  @Test
  void nobodyCanChangeItsData() {
    byte[] data = {1};
    Message message = Message.of("").withData(data);
    data[0] = 2;
    message.data()[0] = 3;
    assertThat(message.data()).containsExactly(1);
  }
}
