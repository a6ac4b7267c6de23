package org.ninep.plumber.internal.parser;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.ninep.plumber.internal.Fixture;
import org.ninep.plumber.internal.message.Text;
import org.ninep.plumber.internal.regexp.MachineCache;
import org.ninep.plumber.internal.rules.RuleSet;
import org.ninep.plumber.internal.rules.Rules;
import org.ninep.plumber.internal.rules.Template;

class RulesParserTest {
  @TempDir Path folder = Path.of("/nonexistent");

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      value = {
        "#|colour is red;rules:2: unknown object \"colour\"",
        "data frobs x;rules:1: unknown verb \"frobs\"",
        "data;rules:1: no verb after data",
        "data is  ;rules:1: no argument after data is",
        "data is 'open;rules:1: unclosed quote",
        "v='open;rules:1: unclosed quote",
        "data add x=1;rules:1: add is not a verb for the object data",
        "data to p;rules:1: to is not a verb for the object data",
        "plumb is p;rules:1: is is not a verb for the object plumb",
        "attr add a=1 junk;rules:1: no name=value in attribute \"junk\"",
        "data matches (a;rules:1: bad expression \"(a\": unmatched (",
        "|type is text|# so far|plumb to p;rules:2: rule set has no action",
        "plumb start a;rules:1: rule set has a command but no pattern",
        "data is a|plumb to p|plumb to q;rules:3: more than one port",
        "data is a|plumb start a|plumb client b;rules:3: more than one start or client",
        "plumb to .status;rules:1: illegal port name",
        "plumb to a/b;rules:1: illegal port name",
        "plumb to '';rules:1: illegal port name",
        "include nothing;rules:1: no file \"nothing\" to include",
        "include ./basic;rules:1: no file \"./basic\" to include",
        "include a b;rules:1: include takes one file name",
        "include # a;rules:1: include takes one file name"
      })
  void aBadRuleIsRefusedWithItsPlaceAndCause(String lines, String error) {
    assertThatThrownBy(() -> parse(lines.replace('|', '\n'))).hasMessageStartingWith(error);
  }

  @Test
  void aBadLineIsRefusedByThePieceThatCompletesIt() throws IOException {
    RulesParser parser = parser();
    parser.write("type is text\ndata frobs x".getBytes(UTF_8));
    assertThatThrownBy(() -> parser.write(new byte[] {'\n'})).hasMessageStartingWith("rules:2:");
  }

  @Test
  void aQuoteLeftOpenInACommandIsOnlyAWarning() throws IOException {
    RulesParser parser = parser();
    parser.write("data is a\nplumb start rc -c 'man x  \n".getBytes(UTF_8));
    Template last = parser.finish("").sets().get(0).command().words().get(2);
    assertThat(Text.join(last.fixed(Map.of()))).hasToString("man x");
    assertThat(parser.warnings()).singleElement().asString().startsWith("rules:2: unclosed quote");
  }

  @Test
  void includeLooksHereThenInPlan9portThenAtWhatIsBuiltIn() throws IOException {
    Path stock = Files.createDirectories(folder.resolve("plan9/plumb"));
    Files.writeString(folder.resolve("one"), "plumb to here");
    Files.writeString(stock.resolve("one"), "plumb to hidden");
    Files.createDirectory(folder.resolve("two"));
    Files.writeString(stock.resolve("two"), "plumb to stock");
    Rules rules = parse("include one # it's here\ninclude two\ninclude fileaddr");
    assertThat(rules.ports()).containsExactly(Text.of("here"), Text.of("stock"));
    assertThat(rules.variables()).containsKey("addr");
  }

  @Test
  void builtInRulesIncludeNothingFromTheWorkingDirectory() throws IOException {
    Files.writeString(folder.resolve("fileaddr"), "plumb to planted");
    assertThat(parse("include basic").ports()).doesNotContain(Text.of("planted")).isNotEmpty();
  }

  @Test
  void anErrorInAnIncludedFileNamesThatFile() throws IOException {
    Path loop = Files.writeString(folder.resolve("loop"), "\ninclude loop\n");
    assertThatThrownBy(() -> parse("include loop"))
        .hasMessage(loop + ":2: over the limit of 10 includes within includes");
  }

  @Test
  void neitherTextNorIncludesMayOutgrowTheLimit() throws IOException {
    Files.writeString(folder.resolve("big"), "#".repeat(30_000));
    for (String text : List.of("#\n".repeat(25_001), "include big\n".repeat(2))) {
      assertThatThrownBy(() -> parse(text)).hasMessageContaining("limit of 50000 bytes of rules");
    }
    assertThatThrownBy(() -> parse("data matches " + "a".repeat(1001)))
        .hasMessageContaining("limit of 1000 bytes in an expression");
  }

  @Test
  void aTextThatWouldTakeFarMoreMemoryThanItsLengthIsRefused() throws IOException {
    for (String text :
        List.of(
            "a=x\n" + "a=$a$a\n".repeat(60),
            "data set " + "a$1".repeat(10_000),
            "plumb start " + "a ".repeat(20_000))) {
      assertThatThrownBy(() -> parse(text))
          .hasMessageContaining("800000 bytes of memory for rules");
    }
    assertThat(parse("data is d1234\nplumb to p\n\n".repeat(1900)).sets()).hasSize(1900);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "x-UTF-16LE-BOM", "windows-1252"})
  void rulesMeanTheSameHoweverTheyWereSaved(String charset) throws IOException {
    RulesParser parser = parser();
    for (byte b : "# règles\r\ndata is café \t\r\nplumb to p".getBytes(charset)) {
      parser.write(new byte[] {b});
    }
    assertThat(parser.finish("").text()).hasToString("# règles\ndata is café\nplumb to p\n");
  }

  @Property(seed = "3", tries = 200)
  void theirTextReadsBackWithTheSameMeaningWhereverItIsSplit(
      @ForAll("files") String file, @ForAll @IntRange(max = 200) int cut) throws IOException {
    Rules first = parse(file);
    byte[] text = first.text().toBytes();
    RulesParser parser = parser();
    parser.write(Arrays.copyOf(text, Math.min(cut, text.length)));
    parser.write(Arrays.copyOfRange(text, Math.min(cut, text.length), text.length));
    assertThat(meaning(parser.finish(""))).isEqualTo(meaning(first));
  }

  @Provide
  Arbitrary<String> files() {
    return Arbitraries.of(
            "v=é",
            "v = $v' it''s'",
            "editor=$v",
            "include basic",
            "plumb to declared",
            "data is $v\nplumb to one",
            "  data matches '(x)'$v ignored\nattr add a=$1 b=$v # why\nplumb start run $v 'open")
        .list()
        .ofMaxSize(6)
        .map(parts -> String.join("\n# next\n", parts));
  }

  /** Returns all that rules say but their places. */
  static List<Object> meaning(Rules rules) {
    List<Object> meaning = new ArrayList<>(List.of(rules.variables(), rules.ports()));
    for (RuleSet set : rules.sets()) {
      set.patterns().forEach(rule -> meaning.add(rule.pattern().toString()));
      meaning.add(set.port() + " " + set.command());
    }
    return meaning;
  }

  private Rules parse(String text) throws IOException {
    RulesParser parser = parser();
    parser.write(text.getBytes(UTF_8));
    return parser.finish("");
  }

  private RulesParser parser() {
    Library library = Fixture.library(folder);
    return new RulesParser(
        "rules", library.noRules(""), Fixture.limits(), library, new MachineCache(1 << 20));
  }
}
