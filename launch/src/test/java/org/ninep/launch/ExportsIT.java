package org.ninep.launch;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** What a release exports is promised for good, so none of it may come or go unnoticed. */
class ExportsIT {
  private static final Path PROMISED = Path.of("../cnf/exports.txt");
  private static final Path BUILT = Path.of("target/exports.txt");
  private static final Pattern CLAUSE = Pattern.compile("([\\w.]+)((?:\"[^\"]*\"|[^,])*)");
  private static final Pattern OUR_TYPE = Pattern.compile("org\\.ninep[a-z.]*\\.[A-Z][\\w$]*");

  private static String exports;

  @BeforeAll
  static void describeTheBundles() throws IOException {
    Map<String, String> packages = new TreeMap<>();
    try (DirectoryStream<Path> bundles =
        Files.newDirectoryStream(Product.HOME.resolve("bundles"), "org.ninep.*.jar")) {
      for (Path bundle : bundles) {
        try (JarFile jar = new JarFile(bundle.toFile())) {
          String header = jar.getManifest().getMainAttributes().getValue("Export-Package");
          CLAUSE
              .matcher(header == null ? "" : header)
              .results()
              .filter(clause -> !clause.group(2).contains("mandatory:=friend"))
              .forEach(c -> packages.put(c.group(1), describe(jar, c.group(1), c.group(2))));
        }
      }
    }
    exports = String.join("\n", packages.values());
    Files.writeString(BUILT, exports);
  }

  @Test
  void theBundlesExportJustWhatIsPromised() {
    assertThat(BUILT)
        .as(
            "A released line must stay. To promise more, raise the package's @Version and copy"
                + " launch/target/exports.txt to cnf/")
        .hasSameTextualContentAs(PROMISED);
  }

  @Test
  void noExportedSignatureNamesATypeThatIsNotExported() {
    assertThat(OUR_TYPE.matcher(exports).results().map(type -> Pattern.quote(type.group())))
        .isNotEmpty()
        .allSatisfy(
            type -> assertThat(exports).containsPattern("(class|interface) " + type + "[ <\n]"));
  }

  private static String describe(JarFile jar, String name, String attributes) {
    String version = attributes.replaceFirst(".*\\bversion=\"([^\"]*)\".*", "$1");
    StringBuilder text = new StringBuilder("package " + name + " " + version + "\n");
    jar.stream()
        .map(JarEntry::getName)
        .filter(entry -> entry.matches(name.replace('.', '/') + "/[\\w$]+\\.class"))
        .map(entry -> entry.substring(0, entry.lastIndexOf('.')))
        .sorted()
        .flatMap(type -> signatures(jar, type).stream())
        .forEach(line -> text.append(line).append('\n'));
    return text.toString();
  }

  /** Returns a public type's declaration and then its members, in an order that edits keep. */
  private static List<String> signatures(JarFile jar, String type) {
    StringWriter text = new StringWriter();
    PrintWriter out = new PrintWriter(text);
    ToolProvider javap = ToolProvider.findFirst("javap").orElseThrow();
    int status = javap.run(out, out, "-protected", "-constants", "-cp", jar.getName(), type);
    assertThat(status).as("%s", text).isZero();
    List<String> lines =
        text.toString().lines().filter(line -> !line.startsWith("Compiled")).toList();
    List<String> signatures = new ArrayList<>();
    if (lines.get(0).startsWith("public ")) {
      signatures.add(lines.get(0).replace(" {", ""));
      lines.stream().filter(line -> line.startsWith("  ")).sorted().forEach(signatures::add);
    }
    return signatures;
  }
}
