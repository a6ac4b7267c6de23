package org.ninep.launch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.ninep.launch.framework.Eventually.eventually;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** A shell beside a running product, in an empty folder, as the manual's reader has. */
final class Terminal implements AutoCloseable {
  private static final Duration GLANCE = Duration.ofMillis(300);

  private final Product product;
  private final Path home;
  private final Path screen;
  private final Process shell;
  private int typed;
  private int cleared;

  Terminal(Product product) throws IOException {
    this.product = product;
    this.home = Files.createDirectory(product.folder.resolve("alice"));
    this.screen = product.folder.resolve("screen");
    ProcessBuilder builder = product.builder(List.of("sh")).directory(home.toFile());
    builder.environment().put("PATH", Product.HOME.resolve("bin") + ":" + System.getenv("PATH"));
    builder.environment().put("HOME", home.toString());
    this.shell = builder.redirectErrorStream(true).redirectOutput(screen.toFile()).start();
  }

  /** Runs a command to its end; or, if it is put in the background, until it has settled down. */
  void type(String command) throws Exception {
    Path done = product.folder.resolve("done-" + ++typed);
    // The file is made without touching $?, which the next command may print.
    String line =
        "{ %s\n} </dev/null; status=$?; : >'%s'; (exit $status)\n".formatted(command, done);
    shell.getOutputStream().write(line.getBytes(UTF_8));
    shell.getOutputStream().flush();
    eventually(() -> assertThat(done).as("the end of %s", command).exists());
    if (command.endsWith("&")) {
      Duration before;
      do {
        before = processorTime();
        Thread.sleep(GLANCE.toMillis());
      } while (processorTime().minus(before).toMillis() > 10);
    }
  }

  private Duration processorTime() {
    return shell
        .descendants()
        .map(process -> process.info().totalCpuDuration().orElse(Duration.ZERO))
        .reduce(Duration.ZERO, Duration::plus);
  }

  void clear() throws IOException {
    cleared = Files.readString(screen).length();
  }

  /** Returns what has been printed since it was cleared, with the folder as the manual shows it. */
  String screen() throws IOException {
    return Files.readString(screen)
        .substring(cleared)
        .replace(home.toString(), "/home/alice")
        .replace(product.folder.toString(), "/home/alice");
  }

  @Override
  public void close() throws InterruptedException {
    shell.descendants().forEach(ProcessHandle::destroyForcibly);
    shell.destroyForcibly().waitFor();
  }
}
