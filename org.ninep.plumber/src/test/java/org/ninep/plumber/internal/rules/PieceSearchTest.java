package org.ninep.plumber.internal.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.ninep.plumber.Message;
import org.ninep.plumber.internal.Fixture;

/** The verbs that find places in a text: contains, findfile, finddir and replace. */
class PieceSearchTest {
  private static final String DIGITS = "data contains [0-9]+\nplumb to digits\n\n";
  private static final String LETTERS = "data contains [a-z]+\nplumb to letters\n\n";

  private Fixture plumber;

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    plumber = new Fixture(folder, Fixture.limits());
  }

  @AfterEach
  void stop() {
    plumber.close();
  }

  @Test
  void ofNeighbouringSetsTheEarliestPieceWinsButAnyOtherSetPartsThem() throws IOException {
    plumber.rules(DIGITS + LETTERS);
    assertThat(plumber.route(Message.of("A1 bc 23")).text()).isEqualTo("bc");
    plumber.rules(DIGITS + "src is none\nplumb to p\n\n" + LETTERS);
    assertThat(plumber.route(Message.of("A1 bc 23")).text()).isEqualTo("23");
  }

  @Test
  void aSetWhosePortOrEarlierPatternDoesNotFitTakesNoPart() throws IOException {
    plumber.rules(DIGITS + "src is x\n" + LETTERS);
    assertThat(plumber.route(Message.of("ab 1")).text()).isEqualTo("1");
    assertThat(plumber.route(Message.of("1 ab").withSrc("x").withDst("letters")).text())
        .isEqualTo("ab");
  }

  @Test
  void laterPatternsSeeThePieceAndATryThatFailsChangesNothing() throws IOException {
    plumber.rules(
        "data contains [a-z]+\nattr add n=$0\ndata matches b.\nplumb to p\n\n"
            + "type is text\nplumb to rest\n");
    Message won = plumber.route(Message.of("aa bb bc"));
    assertThat(won.text() + " " + won.attr()).isEqualTo("bb n=bb");
    Message lost = Message.of("\033[1maa cc\n").withAttribute("click", "5");
    assertThat(plumber.route(lost)).isEqualTo(lost.withDst("rest"));
  }

  @Test
  void aFileIsLookedForInEachFolderInTurn() throws IOException {
    plumber.save("b/x/f", "");
    plumber.save("a/y/f", "");
    plumber.save(".hidden/x/g", "");
    plumber.save("home/notes/g", "");
    plumber.rules("arg findfile $data */x:*/y:~/n*s # why\ndata set $file\nplumb to p\n");
    assertThat(plumber.route(plumber.message("f")).text()).isEqualTo(plumber.folder + "/b/x/f");
    assertThat(plumber.route(plumber.message("g")).text()).endsWith("/home/notes/g");
  }

  @Test
  void aNameIsTakenAsItIsBeforeItIsDecoded() throws IOException {
    plumber.save("a b", "");
    plumber.rules("arg findfile $data\ndata set $file\nplumb to p\n");
    assertThat(plumber.route(plumber.message("a%20b")).text()).endsWith("/a b");
    plumber.save("a%20b", "");
    assertThat(plumber.route(plumber.message("a%20b")).text()).endsWith("/a%20b");
    assertThatThrownBy(() -> plumber.route(plumber.message("a%00b%2")))
        .hasMessageContaining("no matching");
  }

  @Test
  void replaceChangesEveryOccurrenceUpToTheLimitOnAMessage() throws IOException {
    plumber.rules("data replace aa $src\nplumb to p\n");
    assertThat(plumber.route(Message.of("aaaxaa").withSrc("<aa>")).text()).isEqualTo("<aa>ax<aa>");
    assertThatThrownBy(() -> plumber.send(Message.of("aa".repeat(1000)).withSrc("x".repeat(1000))))
        .hasMessageContainingAll("rules:1:", "limit");
  }

  @ParameterizedTest
  @CsvSource({
    "src contains a,rules:1: contains is not a verb for the object src",
    "data contains a|data contains b,rules:2: more than one contains",
    "data set a|data contains b,rules:2: contains must come before",
    "data replace a,rules:1: replace takes",
    "type is a|plumb edit vim $file,rules:2: edit takes one file name"
  })
  void aMisuseIsRefusedWithItsPlace(String rules, String error) {
    assertThatThrownBy(() -> plumber.rules(rules.replace('|', '\n') + "\nplumb to p\n"))
        .hasMessageStartingWith(error);
  }
}
