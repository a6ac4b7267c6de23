package org.ninep.gogo.internal.syntax;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.ninep.protocol.text.Words;

class LineParserTest {
  private static final Option FLAG = Option.flag("-p --persist", "A flag.");
  private static final Option QUIET = Option.flag("-q", "Another.");
  private static final Option ADDRESS = Option.valued("-a --address", "ADDRESS", "A value.");
  private static final Operand NAME = Operand.word("NAME", "A word.");
  private static final Operand PAIRS = Operand.pairs("Pairs.").optional();
  private static final Operand PROGRAM = Operand.command("A program.");

  private static Syntax register() {
    return new Syntax("register", "Test.").with(FLAG, QUIET, ADDRESS, NAME, PAIRS);
  }

  private static Arguments parse(Syntax syntax, String line) throws IOException {
    return syntax.parse(Words.split(line));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          web kind=web env prod        | kind web env prod
          web url=http://h/?a=b        | url http://h/?a=b
          web room x=y                 | room x=y
          web empty=                   | empty ''
          web offset -5                | offset -5
          web flags -p more --address  | flags -p more --address
          web separator --             | separator --
          web -x 1                     | -x 1
          web a=1 -- -p 2 b=c 3        | a 1 -p 2 b=c 3
          -- -p a=b c                  | a=b c
          a=name kind=web              | kind web
          -.5 a b                      | a b
          -p=false web a b             | a b
          """)
  void aPairIsOneWordOrTwo(String line, String pairs) throws IOException {
    Arguments given = parse(register(), line);
    assertThat(Words.join(given.values(PAIRS))).isEqualTo(pairs);
    assertThat(given.has(FLAG) || given.has(ADDRESS)).isFalse();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-pq -a x",
        "-pqax",
        "-qpa=x",
        "--persist -q --address=x",
        "-pq -ay -ax",
        "--persist=true -q=TRUE -ax"
      })
  void optionsHaveTheUsualForms(String options) throws IOException {
    Arguments given = parse(register(), options + " web");
    assertThat(given.has(FLAG) && given.has(QUIET)).isTrue();
    assertThat(given.find(ADDRESS)).isEqualTo("x");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          web -p                    | "-p" comes after an argument
          web -qp 1                 | "-qp" comes after an argument
          web a b --address x       | "--address" comes after an argument
          web a=b --address=x       | "--address=x" comes after an argument
          web a b --adress x        | "--adress" comes after an argument
          web --help                | "--help" comes after an argument
          --adress x web            | did you mean --address?
          --addr x web              | did you mean --address?
          -address x web            | did you mean --address?
          -z web                    | unknown option "-z"
          --persist=3 web           | --persist takes no value
          -a                        | --address needs ADDRESS
          -p                        | NAME is missing
          web kind                  | no value for the attribute "kind"
          web kind = web            | no value for the attribute "web"
          web =web                  | no attribute before the =
          -- web kind=web           | a word is not split
          """)
  void aMistakeIsRefusedAndNamed(String line, String error) {
    assertThatThrownBy(() -> parse(register(), line))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining(error);
  }

  @ParameterizedTest
  @ValueSource(strings = {"-h", "-ph", "-help", "--help --bogus", "-h web -p"})
  void helpIsGivenWhateverFollows(String line) throws IOException {
    assertThat(parse(register(), line).has(Option.HELP)).isTrue();
  }

  @Test
  void allThatFollowsTheDashesIsTheProgram() throws IOException {
    Syntax regrun = register().with(PROGRAM);
    assertThat(parse(regrun, "web a=b -- ls -p -- c=d").values(PROGRAM))
        .containsExactly("ls", "-p", "--", "c=d");
    assertThatThrownBy(() -> parse(regrun, "web sleep 5")).hasMessageContaining("put -- before");
    assertThatThrownBy(() -> parse(regrun, "web kind -- ls")).hasMessageContaining("no value");
    assertThatThrownBy(() -> parse(regrun, "web --")).hasMessage("COMMAND is missing");
  }

  @Test
  void anOptionalWordIsFilledOnlyIfThereAreEnough() throws IOException {
    Operand middle = Operand.word("MIDDLE", "").optional();
    Operand last = Operand.word("LAST", "");
    Syntax mount = new Syntax("mount", "").with(NAME, middle, last);
    assertThat(parse(mount, "a c").has(middle)).isFalse();
    assertThat(parse(mount, "a c").value(last)).isEqualTo("c");
    assertThat(parse(mount, "a b c").value(middle)).isEqualTo("b");
    assertThatThrownBy(() -> parse(mount, "a b c d")).hasMessage("unexpected argument \"d\"");
  }

  @Test
  void aVerbHasItsOwnOptionsAndRefusesTheCommands() throws IOException {
    Operand paths = Operand.words("PATH", "");
    Syntax tool = new Syntax("9p", "").with(ADDRESS).verb(new Syntax("rm", "").with(QUIET, paths));
    Arguments given = parse(tool, "-a far rm -q x y");
    assertThat(given.verb()).isEqualTo("rm");
    assertThat(given.values(paths)).containsExactly("x", "y");
    assertThat(parse(tool, "-- rm -q x").has(QUIET)).isTrue();
    assertThatThrownBy(() -> parse(tool, "rm -a far x")).hasMessage("put -a before rm");
    assertThatThrownBy(() -> parse(tool, "rm x -a far")).hasMessageContaining("comes after");
  }

  @Test
  void anyLineIsParsedOrRefusedAndAfterTheDashesNoWordIsLost() throws IOException {
    List<String> pieces = List.of("", "-", "--", "-p", "-a", "--address", "=", "x", "é", "5", "-h");
    Operand words = Operand.words("WORD", "").optional();
    Random random = new Random(1);
    for (int i = 0; i < 3000; i++) {
      List<String> line = new ArrayList<>();
      for (int n = random.nextInt(6); n > 0; n--) {
        line.add(pieces.get(random.nextInt(pieces.size())) + pieces.get(random.nextInt(8)));
      }
      try {
        assertThat(register().parse(line).values(PAIRS).size()).isEven();
      } catch (UsageException e) {
        assertThat(e.getMessage()).isNotBlank();
      }
      List<String> plain = Stream.concat(Stream.of("--"), line.stream()).toList();
      assertThat(new Syntax("", "").with(FLAG, words).parse(plain).values(words)).isEqualTo(line);
    }
  }
}
