package org.ninep.launch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.ninep.launch.framework.Eventually.eventually;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The folder of plain bundles, with no launcher and no configuration, in other people's containers.
 */
class StockContainerIT {
  private static final Path CONTAINERS = Path.of("target/containers").toAbsolutePath();
  private static final Path BUNDLES = Product.HOME.resolve("bundles");

  @TempDir Path folder;

  @Test
  void felixMainServes9p() throws Exception {
    serves(
        "-Dfelix.auto.deploy.action=install,start",
        "-jar",
        CONTAINERS.resolve("org.apache.felix.main.jar").toString(),
        "-b",
        BUNDLES.toString());
  }

  @Test
  void equinoxServes9p() throws Exception {
    try (Stream<Path> files = Files.list(BUNDLES)) {
      String bundles =
          files
              .filter(file -> file.toString().endsWith(".jar"))
              .map(jar -> "reference:file:" + jar + "@start")
              .collect(Collectors.joining(","));
      serves(
          "-Dosgi.bundles=" + bundles,
          "-Declipse.ignoreApp=true",
          "-Dosgi.noShutdown=true",
          "-jar",
          CONTAINERS.resolve("org.eclipse.osgi.jar").toString(),
          "-configuration",
          folder.resolve("configuration").toString());
    }
  }

  private void serves(String... arguments) throws Exception {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Dgosh.args=--noshutdown",
                "-Dosgi.console.enable.builtin=false",
                "-Duser.home=" + folder));
    command.addAll(List.of(arguments));
    try (Product product = new Product(folder)) {
      product.launch(product.builder(command));
      eventually(
          () ->
              assertThat(product.ask("net/cs", "tcp!192.0.2.1!9fs"))
                  .isEqualTo("/net/tcp/clone 192.0.2.1!564"));
      eventually(
          () -> assertThat(product.ask("registry/new", "s persist 1")).isEqualTo("s persist 1\n"));
      eventually(() -> assertThat(product.read("plumb/rules")).contains("edit"));
      assertThat(product.log()).doesNotContain("Exception");
    }
  }
}
