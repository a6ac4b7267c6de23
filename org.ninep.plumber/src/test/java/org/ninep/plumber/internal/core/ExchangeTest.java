package org.ninep.plumber.internal.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.ninep.plumber.Message;
import org.ninep.plumber.internal.Fixture;
import org.ninep.plumber.internal.Inbox;
import org.ninep.plumber.internal.message.Text;

class ExchangeTest {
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
  void aCommandGetsMessageTextAsOneArgumentAndCanFindThePlumber() throws IOException {
    plumber.rules("type is text\nplumb to p\nplumb start view -w $data\n");
    plumber.send(Message.of("a b; $(c)"));
    assertThat(plumber.started).containsExactly(List.of("view", "-w", "a b; $(c)"));
    assertThat(plumber.environment)
        .isEqualTo(
            Map.of("NAMESPACE", plumber.folder + "/ns", "plumbsrv", plumber.folder + "/ns/plumb"));
    assertThat(Inbox.drain(plumber.exchange.port("p").open())).isEmpty();
  }

  @Test
  void theFirstReaderGetsTheHeldMessagesWhichAreLimited() throws IOException {
    plumber.rules("type is text\nplumb to p\nplumb client view\n");
    for (String data : List.of("1", "2", "3")) {
      plumber.send(Message.of(data));
    }
    assertThatThrownBy(() -> plumber.send(Message.of("4"))).hasMessageContaining("limit of 3 held");
    assertThat(plumber.started).hasSize(3);
    assertThat(Inbox.drain(plumber.exchange.port("p").open()))
        .map(packed -> packed.substring(packed.length() - 1))
        .containsExactly("1", "2", "3");
    assertThat(Inbox.drain(plumber.exchange.port("p").open())).isEmpty();
  }

  @Test
  void aClientThatCannotStartIsAnErrorAndNothingIsHeld() throws IOException {
    plumber.rules("type is text\nplumb to p\nplumb client missing\n");
    assertThatThrownBy(() -> plumber.send(Message.of("x")))
        .hasMessage("cannot start \"missing\": No such file or directory");
    assertThat(Inbox.drain(plumber.exchange.port("p").open())).isEmpty();
    assertThat(plumber.queuedBytes()).isZero();
  }

  @Test
  void onlyCommandsThatStillRunCountAgainstTheLimit() throws IOException {
    plumber.rules("type is text\nplumb start view\n");
    plumber.exit = new CompletableFuture<>();
    plumber.send(Message.of("1"));
    plumber.send(Message.of("2"));
    assertThatThrownBy(() -> plumber.send(Message.of("3")))
        .hasMessageContaining("2 running commands");
    plumber.exit.complete(0);
    plumber.send(Message.of("4"));
    assertThat(plumber.started).hasSize(3);
  }

  @Test
  void dataThatIsNotTextIsNotGarbledIntoAnArgument() throws IOException {
    plumber.rules("type is text\nplumb start view $data\n");
    assertThatThrownBy(() -> plumber.send(Message.of("").withData(new byte[] {-1})))
        .hasMessageContaining("is not UTF-8 text");
  }

  @Test
  void onlyASmallMessageThatNeedsNoFileOrProcessIsSentAtOnce() throws IOException {
    plumber.rules(
        "src is file\narg isfile x\nplumb to p\n\nsrc is run\nplumb start x\n\n"
            + ("src is slow\ndata matches '" + ".*".repeat(400) + "'\nplumb to p\n"));
    plumber.exchange.port("p").open();
    plumber.files =
        (path, directory) -> {
          throw new AssertionError("a file was checked");
        };
    Message small = Message.of("x".repeat(1000)).withDst("p");
    assertThat(attempt(small)).isTrue();
    assertThat(attempt(small.withSrc("file"))).isFalse();
    assertThat(attempt(small.withSrc("run").withDst(""))).isFalse();
    assertThat(attempt(small.withSrc("slow"))).isFalse();
    assertThat(attempt(small.withData(new byte[50_000]))).isFalse();
    assertThat(plumber.started).isEmpty();
  }

  @Test
  void routingGoesOnWhereItStoppedAndRewritesNothingTwice() throws IOException {
    plumber.rules("data matches (.)\ndata set $data!\narg isdir /\nplumb start view $1 $data\n");
    try (Dispatch dispatch = new Dispatch(plumber.exchange, Message.of("x").pack())) {
      assertThat(dispatch.attempt()).isFalse();
      dispatch.route();
      dispatch.dispose();
    }
    assertThat(plumber.started).containsExactly(List.of("view", "x", "x!"));
  }

  @Test
  void eachFileCheckOfAMessageThatChangedThreadsLooksAtItsOwnPathWhenItsTurnComes()
      throws IOException {
    plumber.rules("arg isfile $data.c\narg isfile $data.h\nplumb start view $file\n");
    try (Dispatch dispatch = new Dispatch(plumber.exchange, plumber.message("x").pack())) {
      assertThat(dispatch.attempt()).isFalse();
      plumber.save("x.c", "");
      plumber.save("x.h", "");
      dispatch.route();
      dispatch.dispose();
    }
    assertThat(plumber.started).containsExactly(List.of("view", plumber.folder + "/x.h"));
  }

  @Test
  void theUsersOwnFileIsPreferredToPlan9portsAndThatToTheBuiltInRules() throws IOException {
    assertThat(source()).isEqualTo("built-in basic");
    Path stock = plumber.save("plan9/plumb/initial.plumbing", "");
    plumber.exchange.rules().reload();
    assertThat(source()).isEqualTo(stock.toString());
    Path own = plumber.save("home/lib/plumbing", "");
    plumber.exchange.rules().reload();
    assertThat(source()).isEqualTo(own.toString());
  }

  @Test
  void aSavedFileReplacesTheRulesUnlessItIsBadOrRulesWasWritten() throws IOException {
    plumber.save("home/lib/plumbing", "type is text\ninclude part\n");
    for (String part : List.of("plumb to one", "plumb two", "plumb to send")) {
      plumber.save("part", part);
      plumber.exchange.rules().reload();
      assertThat(plumber.route(Message.of("x")).dst()).isEqualTo("one");
    }
    plumber.rules("type is text\nplumb to written\n");
    plumber.save("part", "plumb to three");
    plumber.exchange.rules().reload();
    assertThat(plumber.route(Message.of("x")).dst()).isEqualTo("written");
  }

  @Test
  void newSettingsApplyAtOnceAndBadOnesChangeNothing() throws IOException {
    PlumberSettings old = plumber.exchange.settings();
    Path file = plumber.save("other", "type is text\nplumb frobs p\n");
    PlumberSettings next = new PlumberSettings("other", plumber.folder, true, old.limits());
    assertThatThrownBy(() -> plumber.exchange.configure(next)).hasMessageStartingWith(file + ":2:");
    assertThat(plumber.exchange.settings()).isEqualTo(old);
    plumber.save("other", "type is text\nplumb to p\n");
    plumber.exchange.configure(next);
    assertThat(plumber.route(Message.of("x")).dst()).isEqualTo("p");
  }

  @Test
  void rulesThatWouldMakeTooManyPortsMakeNone() throws IOException {
    Function<String, String> sixty =
        name ->
            IntStream.range(0, 60)
                .mapToObj(i -> "plumb to " + name + i + "\n")
                .reduce("", String::concat);
    plumber.rules(sixty.apply("a"));
    assertThatThrownBy(() -> plumber.rules(sixty.apply("b")))
        .hasMessageContaining("100 plumb ports");
    assertThat(plumber.exchange.ports().find(Text.of("b0"))).isNull();
  }

  @Test
  void theFileIsStillFollowedWhileAnIncludeWaitsForAPipe() throws Exception {
    Path pipe = plumber.folder.resolve("pipe");
    assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
    plumber.save("home/lib/plumbing", "include pipe\n");
    // Opening returns once the plumber has the other end.
    try (OutputStream silent = Files.newOutputStream(pipe)) {
      plumber.save("home/lib/plumbing", "plumb to later\n");
      while (plumber.exchange.ports().find(Text.of("later")) == null) {
        Thread.sleep(20);
      }
    }
    assertThat(source()).endsWith("plumbing");
  }

  @Test
  void anEndlessFileIsRefusedByNameAndLimit() {
    assertThatThrownBy(() -> plumber.rules("include /dev/zero\n"))
        .hasMessageContainingAll("rules:1:", "/dev/zero", "max.rules");
  }

  @Test
  void theUsualIncludesNeedNoPlan9port() throws IOException {
    plumber.save("a.c", "");
    for (String name : List.of("initial.plumbing", "basic", "/sys/lib/plumb/basic")) {
      plumber.rules("include " + name + "\n");
      assertThat(plumber.route(plumber.message("a.c:1")).dst()).isEqualTo("edit");
    }
  }

  private String source() {
    return plumber.exchange.rules().own().source();
  }

  private boolean attempt(Message message) throws IOException {
    try (Dispatch dispatch = new Dispatch(plumber.exchange, message.pack())) {
      return dispatch.attempt();
    }
  }
}
