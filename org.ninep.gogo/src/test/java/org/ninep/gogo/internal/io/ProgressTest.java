package org.ninep.gogo.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.ninep.gogo.internal.FakeConsole;
import org.ninep.protocol.client.Dialer;

@Timeout(60)
class ProgressTest {
  @Test
  void aTerminalSeesALongTransferAndThenAnEmptyLine() throws Exception {
    FakeConsole console = new FakeConsole();
    console.terminal = true;
    Invocation call =
        new Invocation(
            "regimport", console, Dialer.standard(), new MountTable(), new HeldServices(), "");
    try (Progress progress = new Progress(call, 4_000_000, true)) {
      progress.add(1_500_000);
      while (console.err.size() == 0) {
        Thread.sleep(20);
      }
    }
    assertThat(console.err.toString(UTF_8))
        .matches("(regimport: 1\\.5 of 4\\.0 MB, \\d+ s\r)+ +\r");
  }
}
