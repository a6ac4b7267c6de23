package org.ninep.plumber.internal.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.ninep.protocol.NinepException;

class RunningCommandsTest {
  private final List<String> warnings = new ArrayList<>();
  private CompletableFuture<Integer> exit = CompletableFuture.completedFuture(0);
  private long seconds;
  private final RunningCommands commands =
      new RunningCommands(
          (arguments, environment, quiet) -> exit,
          () -> TimeUnit.SECONDS.toNanos(seconds),
          warnings::add);

  @Test
  void aCommandThatFailsIsLoggedWithItsRuleOnOneLine() throws NinepException {
    start("fine");
    exit = new CompletableFuture<>();
    start("view", "a\nb");
    assertThat(warnings).isEmpty();
    exit.complete(127);
    assertThat(warnings).containsExactly("rules:7: view 'a\\nb' ended with status 127");
    assertThat(List.of(commands.started(), commands.failed())).containsExactly(2L, 1L);
    assertThat(commands.running()).isZero();
  }

  @Test
  void aRuleThatKeepsFiringIsLoggedEverMoreRarelyAndNeverRefused() throws NinepException {
    for (int i = 0; i < 500; i++, seconds++) {
      start("plumb", "x" + i);
    }
    assertThat(warnings).hasSize(2).allMatch(line -> line.matches("rules:7: .* loop .*"));
  }

  @Test
  void aRuleThatIsUsedNowAndThenIsNoLoop() throws NinepException {
    for (int i = 0; i < 50; i++, seconds += 6) {
      start("xdg-open", "/a");
    }
    assertThat(warnings).isEmpty();
  }

  @Test
  void aFileThatTheDesktopKeepsHandingBackIsRefused() throws NinepException {
    for (int i = 0; i < 3; i++) {
      start("xdg-open", "/a");
      start("xdg-open", "/other" + i);
    }
    assertThatThrownBy(() -> start("xdg-open", "/a")).hasMessageStartingWith("a loop: xdg-open /a");
    assertThat(commands.started()).isEqualTo(6);
    assertThat(warnings).hasSize(1);
  }

  private void start(String... words) throws NinepException {
    commands.start(Launch.of(Launch.Mode.START, List.of(words), ""), "rules:7", Path.of("/"), 9);
  }
}
