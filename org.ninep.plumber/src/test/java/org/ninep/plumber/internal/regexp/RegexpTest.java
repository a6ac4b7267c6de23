package org.ninep.plumber.internal.regexp;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.BitSet;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.ninep.plumber.internal.message.Text;

class RegexpTest {
  private static final int GROUPS = 6;

  private final MachineCache cache = new MachineCache(1 << 20);

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "a{2}\\d;a{2}d;aa1",
        "x.y;x🙂y;x¶y",
        "[^a];é;¶",
        "[z-ab];b;z",
        "[\\]\\-^$.]+;]-^$.;a",
        "[x-z+-]+;y-+;,",
        "[-x]+;-x;a",
        "[^-x];a;-",
        "[--/]+;-./;a",
        "[α-ω]+;αω;a",
        "a$¶^b;a¶b;ab",
        "a+?b;b;ba",
        "[a-cb-f]+;af;g"
      })
  void theNotationIsThatOfTheManual(String source, String yes, String no) throws IOException {
    Regexp regexp = compile(source.replace('¶', '\n'));
    assertThat(regexp.matchAll(Text.of(yes.replace('¶', '\n')))).isNotNull();
    assertThat(regexp.matchAll(Text.of(no.replace('¶', '\n')))).isNull();
  }

  @ParameterizedTest
  @CsvSource({
    "(a,unmatched (",
    "a),unmatched )",
    "[a,unmatched [",
    "*a,nothing before *",
    "a|,empty alternative",
    "(),empty alternative",
    "[a-,unmatched [",
    "a\\,nothing after"
  })
  void aBadExpressionIsRefusedWithItsCause(String source, String cause) {
    assertThatThrownBy(() -> compile(source)).hasMessageContainingAll(source, cause);
  }

  @Test
  void nestingIsLimitedAndRepeatedOperatorsDoNotNest() throws IOException {
    assertThat(compile("(".repeat(200) + "a" + ")".repeat(200)).matchAll(Text.of("a"))).isNotNull();
    assertThatThrownBy(() -> compile("(".repeat(201) + "a" + ")".repeat(201)))
        .hasMessageContaining("limit of 200");
    assertThat(compile("a" + "*+?".repeat(20_000)).matchAll(Text.of("aa"))).isNotNull();
  }

  @Property(seed = "7", tries = 4000)
  void agreesWithANaiveMatcher(
      @ForAll("expressions") String source,
      @ForAll("texts") String text,
      @ForAll @IntRange(max = 7) int pointed)
      throws IOException {
    Expression tree = Parser.parse(source, 200);
    Regexp regexp = compile(source);
    int length = text.codePointCount(0, text.length());
    int click = Math.min(pointed, length);
    int point = Text.of(text.substring(0, text.offsetByCodePoints(0, click))).length();
    NaiveMatcher naive = new NaiveMatcher(text);
    compare(tree, text, regexp.matchAll(Text.of(text)), naive.matches(tree, 0, length), naive);
    Match around = regexp.matchAround(Text.of(text), point);
    compare(tree, text, around, naive.matchesAround(tree, click), naive);
  }

  @Property(seed = "7", tries = 2000)
  void theLengthsOfMatchesAreThoseThatANaiveMatcherAccepts(
      @ForAll("expressions") String source, @ForAll("texts") String text) throws IOException {
    Expression tree = Parser.parse(source, 200);
    BitSet expected = new BitSet();
    for (int end = 0; end <= text.codePointCount(0, text.length()); end++) {
      int bytes = Text.of(text.substring(0, text.offsetByCodePoints(0, end))).length();
      expected.set(bytes, new NaiveMatcher(text).matches(tree, 0, end));
    }
    Regexp regexp = compile(source);
    BitSet lengths = new BitSet();
    // The second time, the machine passes over the runs that it has learnt.
    for (int time = 0; time < 2; time++) {
      regexp.matchLengths(Text.of(text), 0, lengths);
      assertThat(lengths).isEqualTo(expected);
    }
  }

  @Test
  void ofManySimilarExpressionsOnlyThoseThatCouldMatchGetAMachine() throws IOException {
    Regexp wanted = compile("[a-z]*(bug)7#([0-9]+)");
    Object machine = wanted.forward();
    for (int i = 8; i < 5000; i++) {
      assertThat(compile("[a-z]*(bug)" + i + "#([0-9]+)").matchAll(Text.of("bug7#1"))).isNull();
    }
    assertThat(wanted.forward()).as("it was not pushed out of the cache").isSameAs(machine);
  }

  @Test
  void anExpressionWithTooManyStatesStillMatchesOnEveryThread() throws IOException {
    Regexp regexp = compile("((a|b)*)a" + "[ab]".repeat(20));
    IntStream.range(0, 8)
        .parallel()
        .forEach(
            seed -> {
              StringBuilder text = new StringBuilder();
              new Random(seed).ints(20_000, 'a', 'c').forEach(text::appendCodePoint);
              Match match = requireNonNull(regexp.matchAround(Text.of(text.toString()), 9_000));
              int last = text.lastIndexOf("a", text.length() - 21);
              assertThat(match.start()).isZero();
              assertThat(match.end()).isEqualTo(last + 21);
              assertThat(match.group(1).length()).isEqualTo(last);
            });
  }

  @Test
  void aLongTextDefeatsNeitherTheClickNorTheGroups() throws IOException {
    Text text = Text.of("a".repeat(500_000) + "b");
    assertThat(compile("(a*)*(a|aa)+c").matchAround(text, 499_000)).isNull();
    assertThat(compile("(a*)*(a|aa)+b").matchAround(text, 499_000).group(2)).hasToString("a");
  }

  @Test
  void aByteThatIsNotUtf8IsOneCharacterInBothDirections() throws IOException {
    Text text = Text.of(new byte[] {'x', (byte) 0xe2, (byte) 0x98, (byte) 0xff, 'y', 'y'});
    assertThat(compile("x...y").matchAround(text, 4).end()).isEqualTo(5);
    assertThat(compile("x..y").matchAround(text, 4)).isNull();
  }

  @Provide
  Arbitrary<String> expressions() {
    return expression(3);
  }

  @Provide
  Arbitrary<String> texts() {
    return Arbitraries.of("a", "a", "a", "b", "b", "é", "🙂", "\n")
        .list()
        .ofMaxSize(6)
        .map(characters -> String.join("", characters));
  }

  private static Arbitrary<String> expression(int depth) {
    Arbitrary<String> atom = Arbitraries.of("a", "a", "b", ".", "[^a]", "[a-é]", "🙂", "^", "$");
    if (depth == 0) {
      return atom;
    }
    Arbitrary<String> inner = expression(depth - 1);
    Arbitrary<String> repeat = Arbitraries.of("", "*", "+", "?");
    return Arbitraries.oneOf(
        Combinators.combine(atom, repeat).as(String::concat),
        Combinators.combine(inner, repeat).as((body, operator) -> "(" + body + ")" + operator),
        Combinators.combine(inner, inner).as(String::concat),
        Combinators.combine(inner, inner).as((left, right) -> left + "|" + right));
  }

  private static void compare(
      Expression tree, String text, @Nullable Match match, boolean expected, NaiveMatcher naive) {
    assertThat(match != null).isEqualTo(expected);
    if (match == null) {
      return;
    }
    assertThat(match.group(0)).hasToString(naive.group(0));
    Program program = new Program(tree, false);
    for (int n = 1; n < GROUPS; n++) {
      assertThat(PikeVm.group(program, Text.of(text), match.start(), match.end(), n))
          .isEqualTo(match.group(n));
      if (!naive.sawEmptyLoop) {
        assertThat(match.group(n)).hasToString(naive.group(n));
      }
    }
  }

  private Regexp compile(String source) throws IOException {
    return Regexp.compile(source, 200, cache);
  }
}
