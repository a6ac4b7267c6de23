package org.ninep.plumber.internal.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.ninep.plumber.Message;
import org.ninep.plumber.internal.Fixture;

class RoutingTest {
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
  void amongManySetsTheFirstThatMatchesWinsAndRewritesOnTheWayCount() throws IOException {
    StringBuilder rules = new StringBuilder();
    for (int i = 0; i < 200; i++) {
      rules.append(
          "data matches 'bug%d#([0-9]+)'\nattr add set=%d\nplumb to p\n\n".formatted(i, i));
      rules.append(i == 99 ? "src is old\ndata set bug150#1\ndata is never\nplumb to p\n\n" : "");
    }
    plumber.rules(rules.toString());
    for (int i = 0; i < 200; i++) {
      assertThat(plumber.route(Message.of("bug" + i + "#7")).attr()).isEqualTo("set=" + i);
    }
    assertThat(plumber.route(Message.of("a bug9#1 b").withAttribute("click", "3")).attr())
        .isEqualTo("set=9");
    assertThat(plumber.route(Message.of("x").withSrc("old")).attr()).isEqualTo("set=150");
  }

  @Test
  void theFirstRuleSetForTheMessagesPortWins() throws IOException {
    plumber.rules("kind is text\nplumb to one\n\nsrc is ''\nsrc set second\nplumb to two\n");
    assertThat(plumber.route(Message.of("x")).dst()).isEqualTo("one");
    assertThat(plumber.route(Message.of("x").withDst("two")).src()).isEqualTo("second");
    assertThatThrownBy(() -> plumber.route(Message.of("x").withDst("three")))
        .hasMessage("no such plumb port \"three\"");
  }

  @Test
  void rewritesOutliveARuleSetThatFailsButGroupsDoNot() throws IOException {
    plumber.rules(
        "data matches '(.)'\nsrc set $1\ntype is no\nplumb to p\n\ndata set $src-$1\nplumb to p\n");
    assertThat(plumber.route(Message.of("x")).text()).isEqualTo("x-");
  }

  @ParameterizedTest
  @CsvSource({"a,x,one", "a,y,two", "a,z,four", "b,y,four", "c,y,five"})
  void ruleSetsThatBeginAlikeAreEachTriedUnlessThatTestHasJustFailed(
      String type, String data, String port) throws IOException {
    plumber.rules(
        """
        type is a
        data is x
        plumb to one

        type is a
        type set b
        data is y
        plumb to two

        type is a
        plumb to three

        type is b
        plumb to four

        type is c
        plumb to five
        """);
    assertThat(plumber.route(Message.of(data).withType(type)).dst()).isEqualTo(port);
  }

  @Test
  void testsUseAVariableAsItWasAndEverythingElseItsLastValue() throws IOException {
    plumber.rules("v=a\ndata is $v\nplumb start run $v '$v' $unset $ $100 $plan9 a#b\nv=b\n");
    plumber.send(Message.of("a"));
    assertThat(plumber.started)
        .containsExactly(
            List.of("run", "b", "$v", "$unset", "$", "", plumber.folder + "/plan9", "a#b"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "attr add a=$data|k=1 a='x'' y=z'",
        "attr add 'a='''$data''' b=2'|k=1 a='x'' y=z' b=2",
        "attr add a=1 k=$type # why|k=1 a=1 k=text",
        "attr add a='one two'|k=1 a='one two'",
        "attr add $pairs|k=1 p=1 q=2",
        "attr set a=$1|a=",
        "attr set ''|\"\"",
        "attr add a=b=c|k=1 a='b=c'",
        "attr delete k|\"\"",
        "attr delete absent|k=1"
      })
  void textFromAMessageStaysOneValueOfAnAttribute(String rule, String attr) throws IOException {
    plumber.rules("pairs='p=1 q=2'\n" + rule + "\nplumb start run $attr\n");
    plumber.send(Message.of("x' y=z").withAttribute("k", "1"));
    assertThat(plumber.started).containsExactly(List.of("run", attr));
  }

  @ParameterizedTest
  @ValueSource(strings = {"src set $data", "dst set $data", "attr add a=$data", "attr set a=$data"})
  void aNewlineInTheDataCannotReachTheHeader(String rule) throws IOException {
    plumber.rules(rule + "\nplumb to p\n");
    assertThatThrownBy(() -> plumber.route(Message.of("a\nb")))
        .hasMessageStartingWith("rules:1: newline in");
  }

  @Test
  void aRewriteCannotOutgrowTheLimits() throws IOException {
    plumber.rules("data set $data$data\nplumb to p\n");
    assertThatThrownBy(() -> plumber.route(Message.of("x".repeat(60_000))))
        .hasMessage("rules:1: over the limit of 100000 bytes in a plumb message");
    assertThat(plumber.queuedBytes()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"0,", "2,", "3,b.gif", "8,b.gif", "9,", "12,", "18,d.gif", "99,d.gif", "-1,"})
  void everyPatternMustSelectTheSameTextAroundAClick(String click, String selected)
      throws IOException {
    plumber.rules(
        "data matches '[a-z.]+'\ndata matches '[a-z]+\\.gif'\nplumb to p\n\ntype is text\nplumb to q");
    Message message = Message.of("🙂é b.gif c.gift d.gif").withAttribute("click", click);
    assertThat(plumber.route(message))
        .isEqualTo(selected == null ? message.withDst("q") : Message.of(selected).withDst("p"));
  }

  @Test
  void theSelectionIsTheDatasEvenIfAnotherFieldMatchesLater() throws IOException {
    plumber.rules("data matches '[0-9]+'\ntype matches '.*'\nplumb to p\n");
    assertThat(plumber.route(Message.of("a12b").withAttribute("click", "2")).text())
        .isEqualTo("12");
  }

  @ParameterizedTest
  @CsvSource({
    "/w,a//b/./,/w/a/b",
    "/w,../../a,/a",
    "/w,/x/../y,/y",
    "w,../../a/..,..",
    "'',a/..,.",
    "..,../a/b/..,../../a",
    "/w,a.c/b,/w/a.c/b",
    "/w,a/,/w/a",
    "/w,/,/",
    "/w,//a,/a",
    "/,a,/a",
    "/w,.a,/w/.a",
    "'','',."
  })
  void fileIsTheDataAsACleanNameInWdir(String wdir, String data, String file) throws IOException {
    plumber.rules("data set $file\nplumb to p\n");
    assertThat(plumber.route(Message.of(data).withWdir(wdir)).text()).isEqualTo(file);
  }

  @Test
  void filesAreLookedForAfreshAndToldFromDirectories() throws IOException {
    plumber.rules(
        "data isfile x\nplumb to files\n\narg isdir $data\ndata set $dir\nplumb to dirs\n");
    assertThatThrownBy(() -> plumber.route(plumber.message("d/f")))
        .hasMessageContaining("no matching");
    Path file = plumber.save("d/f", "");
    assertThat(plumber.route(plumber.message("d/f")).dst()).isEqualTo("files");
    assertThat(plumber.route(plumber.message("/dev/null")).dst()).isEqualTo("files");
    assertThat(plumber.route(plumber.message("d/")).text()).isEqualTo(file.getParent().toString());
    for (String odd : List.of(file + "/", "d/f\0", "x".repeat(90_000))) {
      assertThatThrownBy(() -> plumber.route(plumber.message(odd)))
          .hasMessageContaining("no matching");
    }
  }
}
