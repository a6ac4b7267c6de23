package org.ninep.eclipse.workbench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;

/** A user's session: an X display, a home and a name space. Its programs end with it. */
final class Desktop implements AutoCloseable {
  private final Path home;
  private final List<Process> programs = new CopyOnWriteArrayList<>();
  private final Process server;
  private final String display;

  Desktop(Path home) throws IOException {
    this.home = home;
    server =
        new ProcessBuilder(
                "Xvfb",
                "-displayfd",
                "1",
                "-nolisten",
                "tcp",
                "-noreset",
                "-screen",
                "0",
                "1100x720x24")
            .redirectError(home.resolve("Xvfb.log").toFile())
            .start();
    display = ":" + server.inputReader(UTF_8).readLine();
  }

  Path namespace() {
    return home.resolve("ns");
  }

  /** Starts a program, whose standard error goes to {@code NAME.log} in the home. */
  Process start(String name, List<String> command) throws IOException {
    ProcessBuilder builder = new ProcessBuilder(command).directory(home.toFile());
    Map<String, String> environment = builder.environment();
    environment.keySet().retainAll(List.of("PATH", "JAVA_HOME"));
    environment.put("HOME", home.toString());
    environment.put("LANG", "C.UTF-8");
    environment.put("DISPLAY", display);
    environment.put("NAMESPACE", namespace().toString());
    environment.put("DBUS_SESSION_BUS_ADDRESS", "disabled:");
    environment.put("NO_AT_BRIDGE", "1");
    builder.redirectError(Redirect.appendTo(home.resolve(name + ".log").toFile()));
    Process program = builder.start();
    programs.add(program);
    return program;
  }

  /** Presses a key, such as {@code ctrl+s}. */
  void press(String key) throws Exception {
    assertThat(start("xdotool", List.of("xdotool", "key", key)).waitFor()).isZero();
  }

  static void stop(Process program) throws InterruptedException {
    program.destroy();
    if (!program.waitFor(30, TimeUnit.SECONDS)) {
      program.destroyForcibly();
    }
  }

  @Override
  public void close() throws InterruptedException {
    for (Process program : programs) {
      stop(program);
    }
    stop(server);
  }
}
