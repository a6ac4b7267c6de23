package org.ninep.launch;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the distribution holds, once it is unpacked. */
class ArchiveIT {
  @TempDir static Path home;

  @BeforeAll
  static void unpack() throws Exception {
    String archive = "target/ninep-" + System.getProperty("ninep.version") + ".tar.gz";
    ProcessBuilder tar =
        new ProcessBuilder("tar", "xzf", archive, "--strip-components=1", "-C", home.toString());
    assertThat(tar.inheritIO().start().waitFor()).isZero();
  }

  @Test
  void everyExportedPackageHasItsSourcesAndJavadoc() throws Exception {
    int exported = 0;
    for (String bundle : Pids.ALL) {
      exported += checkApi(bundle);
    }
    assertThat(exported + checkApi("org.ninep.protocol")).isGreaterThan(8);
  }

  private static int checkApi(String bundle) throws Exception {
    String exports;
    try (JarFile jar = new JarFile(home.resolve("bundles/" + bundle + ".jar").toFile())) {
      exports = jar.getManifest().getMainAttributes().getValue("Export-Package");
    }
    if (exports == null) {
      return 0;
    }
    // An export with a mandatory attribute is for one friend, and is no API.
    List<String> clauses =
        Stream.of(exports.replaceAll("\"[^\"]*\"", "").split(","))
            .filter(clause -> !clause.contains("mandatory:="))
            .toList();
    try (ZipFile sources = new ZipFile(home.resolve("api/" + bundle + "-sources.jar").toFile());
        ZipFile javadoc = new ZipFile(home.resolve("api/" + bundle + "-javadoc.jar").toFile())) {
      for (String clause : clauses) {
        String folder = clause.split(";")[0].replace('.', '/');
        assertThat(sources.getEntry(folder + "/package-info.java")).as(folder).isNotNull();
        assertThat(javadoc.getEntry(folder + "/package-summary.html")).as(folder).isNotNull();
      }
    }
    return clauses.size();
  }

  @Test
  void theManualPageAndTheCompletionsKnowCommandsAndFlags() {
    for (String file :
        List.of(
            "man/man1/ninep.1", "bash-completion/completions/ninep", "zsh/site-functions/_ninep")) {
      assertThat(home.resolve("share").resolve(file)).content().contains("regquery", "headless");
    }
  }

  @Test
  void theKarafFeaturesNameOnlyBundlesThatAreShippedAndEachOfOurs() throws Exception {
    String features = Files.readString(home.resolve("share/features.xml"));
    List<String> named =
        Pattern.compile("mvn:[^/]+/([^/]+)/\\d")
            .matcher(features)
            .results()
            .map(bundle -> bundle.group(1) + ".jar")
            .filter(jar -> !jar.equals("org.osgi.service.condition.jar"))
            .toList();
    assertThat(features).doesNotContain("${");
    try (Stream<Path> files = Files.list(home.resolve("bundles"))) {
      List<String> shipped = files.map(file -> file.getFileName().toString()).toList();
      assertThat(shipped).containsAll(named);
      assertThat(named)
          .containsAll(shipped.stream().filter(jar -> jar.startsWith("org.ninep")).toList());
    }
  }
}
