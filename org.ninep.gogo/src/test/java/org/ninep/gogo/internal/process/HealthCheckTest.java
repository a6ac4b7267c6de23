package org.ninep.gogo.internal.process;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class HealthCheckTest implements HealthCheck.Listener {
  private final BlockingQueue<String> heard = new LinkedBlockingQueue<>();

  @TempDir Path folder;

  @Override
  public void passed(boolean afterReport) {
    heard.add(afterReport ? "again" : "passed");
  }

  @Override
  public void failed(String how) {
    heard.add(how);
  }

  @Test
  void onlyAChangeOfVerdictIsReported() throws Exception {
    Path well = Files.createFile(folder.resolve("well"));
    try (HealthCheck check = new HealthCheck("test -e well", Duration.ofMillis(10), folder, this)) {
      assertThat(heard.take()).isEqualTo("passed");
      Files.delete(well);
      assertThat(heard.take()).isEqualTo("failed with the status 1");
      Files.createFile(well);
      assertThat(heard.take()).isEqualTo("again");
    }
    assertThat(heard).isEmpty();
  }

  @Test
  void closingEndsACheckThatHangs() throws Exception {
    Path pid = folder.resolve("pid");
    ProcessHandle sleeper;
    try (HealthCheck check =
        new HealthCheck(
            "echo $$ >new; mv new pid; exec sleep 100", Duration.ofHours(1), folder, this)) {
      while (!Files.exists(pid)) {
        Thread.sleep(10);
      }
      sleeper = ProcessHandle.of(Long.parseLong(Files.readString(pid).strip())).orElseThrow();
    }
    assertThat(sleeper.onExit().get().isAlive()).isFalse();
    assertThat(heard).isEmpty();
  }
}
