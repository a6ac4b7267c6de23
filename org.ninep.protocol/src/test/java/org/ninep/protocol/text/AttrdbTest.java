package org.ninep.protocol.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.ninep.protocol.NinepException;

class AttrdbTest {
  private final List<String> problems = new ArrayList<>();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "a = b c=d|a=b c=d",
        "a= b=c|a= b=c",
        "a= b|a=b",
        "a='' b|a= b=",
        "a=x=y|a='x=y'",
        "a=\"say \"\"hi\"\"\" # b=c|a='say \"hi\"'",
        "a='#' b=c#d|a='#' b=c",
        "a=b\u00a0c=d|a=b c=d"
      })
  void aLineHasItsPairs(String line, String pairs) throws NinepException {
    assertThat(new Attrdb.Entry(Attrdb.parseLine(line))).hasToString(pairs);
  }

  @Test
  void anEntryGoesOnPastBlankLinesAndComments() {
    List<Attrdb.Entry> entries = parse("a=1\n# note\n\n\tb=2\nc=3");
    assertThat(entries).map(Object::toString).containsExactly("a=1 b=2", "c=3");
    assertThat(entries.get(0).pairs()).map(Attrdb.Pair::line).containsExactly(1, 4);
  }

  @Test
  void theLinesUnderABadFirstLineJoinNoOtherEntry() {
    assertThat(parse("a=1\n\t=x\n\tb=2\nc='3\n\td=4\ne=5"))
        .map(Object::toString)
        .containsExactly("a=1 b=2", "e=5");
    assertThat(problems)
        .containsExactly("db:2: no attribute before = in \"=x\"", "db:4: unclosed quote in \"'3\"");
  }

  @Test
  void entriesComeOneAtATimeAndAnEndlessOneIsRefused() throws NinepException {
    List<Attrdb.Entry> entries = new ArrayList<>();
    Attrdb.forEachEntry("db", "a=1\n\tb=2\nc=3".getBytes(UTF_8), problems::add, entries::add);
    assertThat(entries).isEqualTo(parse("a=1\n\tb=2\nc=3"));
    for (String endless : List.of("a ".repeat(300_000), "a" + "\n b".repeat(140_000))) {
      assertThatThrownBy(
              () -> Attrdb.forEachEntry("db", endless.getBytes(UTF_8), problems::add, entries::add))
          .hasMessageContaining("over the limit");
    }
  }

  @Property(seed = "6")
  void anyPairsReadBack(@ForAll("pairs") List<Attrdb.Pair> pairs) throws NinepException {
    assertThat(Attrdb.parseLine(new Attrdb.Entry(pairs).toString())).isEqualTo(pairs);
  }

  @Provide
  Arbitrary<List<Attrdb.Pair>> pairs() {
    net.jqwik.api.arbitraries.StringArbitrary text =
        Arbitraries.strings().withChars("a'\" \t=#é").ofMaxLength(4);
    return Combinators.combine(text.ofMinLength(1), text)
        .as((attr, value) -> new Attrdb.Pair(attr, value, 1))
        .list()
        .ofMaxSize(5);
  }

  private List<Attrdb.Entry> parse(String text) {
    return Attrdb.parse("db", text.lines().toList(), problems::add);
  }
}
