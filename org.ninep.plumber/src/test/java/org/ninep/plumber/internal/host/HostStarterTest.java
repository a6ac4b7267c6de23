package org.ninep.plumber.internal.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HostStarterTest {
  @Test
  void aCommandHasItsArgumentsAndEnvironmentButNoInput(@TempDir Path folder) throws Exception {
    Path pipe = folder.resolve("pipe");
    assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
    String script = "{ cat; echo \"$NAMESPACE|$1\"; } >\"$0\"";
    new HostStarter()
        .start(
            List.of("sh", "-c", script, pipe.toString(), "a $b"),
            Map.of("NAMESPACE", "/ns"),
            false);
    assertThat(Files.readAllLines(pipe)).containsExactly("/ns|a $b");
  }

  @Test
  void aProgramThatIsMissingIsNamed() {
    RunningCommands commands = new RunningCommands(new HostStarter(), System::nanoTime, line -> {});
    Launch launch = Launch.of(Launch.Mode.START, List.of("/no/such"), "");
    assertThatThrownBy(() -> commands.start(launch, "rules:1", Path.of("/"), 1))
        .hasMessageContainingAll("cannot start \"/no/such\"", "No such file");
    assertThat(commands.running()).isZero();
  }
}
