package org.ninep.launch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.ninep.launch.framework.Eventually.eventually;

import java.io.BufferedReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.client.Client;
import org.ninep.protocol.client.Fid;

/** Runs what is in {@code examples/} as the manual tells a reader to. */
class ExamplesIT {
  private static final Path JAR = Path.of("../examples/target/notes.jar").toAbsolutePath();

  @Test
  void theNotebookTakesCommandsAndEventsAndAPlainProgramSeesItComeAndGo(@TempDir Path folder)
      throws Exception {
    try (Product product = new Product(folder).start("--state", "state")) {
      String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
      String classPath =
          Stream.of("org.ninep.protocol", "org.ninep.registry", "slf4j-api")
              .map(name -> ":" + Product.HOME + "/bundles/" + name + ".jar")
              .collect(Collectors.joining("", JAR.toString(), ""));
      Process watcher =
          product
              .builder(List.of(java, "-cp", classPath, "org.example.watch.WatchKind", "notebook"))
              .redirectError(ProcessBuilder.Redirect.INHERIT)
              .start();
      try (Client client = product.connect()) {
        BufferedReader watched = watcher.inputReader(UTF_8);
        Path deployed = Files.copy(JAR, folder.resolve("state/deploy/notes.jar"));
        assertThat(watched.readLine()).isEqualTo("ADD notes");
        eventually(() -> assertThat(product.read("notes/count")).isEqualTo("0\n"));

        Fid notes = client.attach(Product.OWNER, "notes");
        Fid events = notes.open("new", OpenMode.OREAD);
        Fid ctl = notes.open("ctl", OpenMode.OWRITE);
        ctl.write(0, "add 'call Bob'\n".getBytes(UTF_8));
        eventually(() -> assertThat(product.run("", "plumb", "note: buy milk").status()).isZero());
        assertThat(events.read(0, 100)).asString(UTF_8).isEqualTo("call Bob\n");
        assertThat(events.read(0, 100)).asString(UTF_8).isEqualTo("buy milk\n");
        assertThatThrownBy(() -> ctl.write(0, "clear all".getBytes(UTF_8)))
            .hasMessageContaining("usage: clear");
        assertThat(product.read("notes/count")).isEqualTo("2\n");
        ctl.write(0, "clear".getBytes(UTF_8));
        assertThat(product.read("notes/all")).isEmpty();

        Files.delete(deployed);
        assertThat(watched.readLine()).isEqualTo("REMOVE notes");
      } finally {
        watcher.destroyForcibly();
      }
    }
  }
}
