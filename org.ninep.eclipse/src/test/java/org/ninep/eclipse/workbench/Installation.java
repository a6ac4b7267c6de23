package org.ninep.eclipse.workbench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * An Eclipse that p2 manages, as a downloaded one is. It is made from the platform's jars in the
 * way that Eclipse's own are: published as a product, which the director then installs.
 */
final class Installation {
  private static final Path JARS = Path.of("target/platform").toAbsolutePath();
  private static final String PROFILE = "platform";
  private static final String PROBE = "org/ninep/eclipse/probe/Probe.class";
  private static final Map<String, Integer> START_LEVELS =
      Map.of(
          "org.eclipse.equinox.simpleconfigurator", 1,
          "org.apache.felix.scr", 2,
          "org.eclipse.equinox.common", 2,
          "org.eclipse.equinox.event", 2,
          "org.eclipse.core.runtime", 4);

  private final Path folder;
  private final Path home;

  /** Makes one with nothing of ninep in it. */
  Installation(Path folder) throws Exception {
    this.folder = folder;
    this.home = folder.resolve("eclipse");
    Path source = folder.resolve("source");
    Map<String, Path> bundles = gather(Files.createDirectories(source.resolve("plugins")));
    List<String> builder = builder(bundles);
    String repository = folder.resolve("repository").toUri().toString();
    List<String> into =
        List.of("-metadataRepository", repository, "-artifactRepository", repository);
    run(
        concat(builder, into),
        "org.eclipse.equinox.p2.publisher.FeaturesAndBundlesPublisher",
        List.of("-source", source.toString(), "-publishArtifacts"));
    run(
        concat(builder, into),
        "org.eclipse.equinox.p2.publisher.ProductPublisher",
        List.of("-productFile", product(bundles).toString(), "-append"),
        List.of("-flavor", "tooling", "-configs", "gtk.linux.x86_64"));
    run(
        builder,
        "org.eclipse.equinox.p2.director",
        List.of("-repository", repository, "-installIU", PROFILE),
        List.of("-destination", home.toString(), "-profile", PROFILE),
        List.of("-profileProperties", "org.eclipse.update.install.features=true"),
        List.of("-p2.os", "linux", "-p2.ws", "gtk", "-p2.arch", "x86_64"));
  }

  /** Has this Eclipse's own director install a feature, with no other site to draw on. */
  void install(Path site, String feature) throws Exception {
    run(
        command(),
        "org.eclipse.equinox.p2.director",
        List.of("-repository", "jar:" + site.toUri() + "!/"),
        List.of("-installIU", feature + ".feature.group"));
  }

  /** Returns the command that starts it, to which Eclipse's arguments can be added. */
  List<String> command() throws IOException {
    Path launcher =
        list(home.resolve("plugins")).stream()
            .filter(jar -> jar.getFileName().toString().startsWith("org.eclipse.equinox.launcher_"))
            .findFirst()
            .orElseThrow();
    return java(launcher);
  }

  private List<String> java(Path launcher) {
    return List.of(
        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
        "-XX:+UseSerialGC",
        "-XX:TieredStopAtLevel=1",
        "-Djava.awt.headless=true",
        "-Duser.home=" + folder,
        "-jar",
        launcher.toString(),
        "-nosplash");
  }

  /** Returns the command that runs the loose jars, for their publishers and director. */
  private List<String> builder(Map<String, Path> bundles) throws IOException {
    Path configuration = Files.createDirectories(folder.resolve("builder/configuration"));
    List<String> installed = new ArrayList<>();
    bundles.forEach(
        (name, jar) -> {
          if (!name.equals("org.eclipse.osgi")) {
            boolean starts = START_LEVELS.getOrDefault(name, 0) > 1;
            installed.add(
                "reference:file:" + jar + (starts ? "@" + START_LEVELS.get(name) + ":start" : ""));
          }
        });
    Files.write(
        configuration.resolve("config.ini"),
        List.of(
            "osgi.framework=file:" + bundles.get("org.eclipse.osgi"),
            "osgi.bundles=" + String.join(",", installed),
            "eclipse.p2.data.area=@config.dir/../p2"),
        UTF_8);
    return concat(
        java(bundles.get("org.eclipse.equinox.launcher")),
        List.of("-configuration", configuration.toString()));
  }

  private Path product(Map<String, Path> bundles) throws IOException {
    String plugins =
        bundles.keySet().stream().map("<plugin id='%s'/>"::formatted).collect(Collectors.joining());
    String starts =
        START_LEVELS.entrySet().stream()
            .map(
                level ->
                    "<plugin id='%s' autoStart='true' startLevel='%d'/>"
                        .formatted(level.getKey(), level.getValue()))
            .collect(Collectors.joining());
    return Files.writeString(
        folder.resolve("platform.product"),
        """
        <product uid='%s' version='1.0.0' application='org.eclipse.ui.ide.workbench'
            useFeatures='false' includeLaunchers='false'>
          <plugins>%s</plugins>
          <configurations>%s</configurations>
        </product>
        """
            .formatted(PROFILE, plugins, starts));
  }

  /** Puts the platform's bundles in a folder, and returns them by name. */
  private static Map<String, Path> gather(Path plugins) throws IOException {
    Map<String, Path> bundles = new TreeMap<>();
    Map<String, byte[]> batik = new TreeMap<>();
    for (Path jar : list(JARS)) {
      try (JarFile file = new JarFile(jar.toFile(), false)) {
        String name = file.getManifest().getMainAttributes().getValue("Bundle-SymbolicName");
        if (name != null) {
          bundles.put(name.split(";")[0], Files.copy(jar, plugins.resolve(jar.getFileName())));
          continue;
        }
        for (JarEntry entry : file.stream().toList()) {
          if (!entry.isDirectory() && entry.getName().startsWith("org/")) {
            batik.put(entry.getName(), file.getInputStream(entry).readAllBytes());
          }
        }
      }
    }
    // The workbench's themes need Batik's jars as a bundle, which Maven Central does not have.
    String exports =
        batik.keySet().stream()
            .map(name -> name.substring(0, name.lastIndexOf('/')).replace('/', '.'))
            .filter(name -> name.startsWith("org.apache.batik") || name.startsWith("org.w3c.css"))
            .distinct()
            .map(name -> name + ";version=1.3.0")
            .collect(Collectors.joining(","));
    Map<String, String> headers =
        Map.of(
            "Bundle-Version", "1.19.0",
            "Export-Package", exports,
            "DynamicImport-Package", "org.w3c.*,org.xml.*,javax.*");
    bundles.put("org.apache.batik.css", bundle(plugins, "org.apache.batik.css", headers, batik));
    bundles.put("probe", probe(plugins));
    return bundles;
  }

  private static Path probe(Path plugins) throws IOException {
    String extensions =
        """
        <plugin>
          <extension point='org.eclipse.ui.startup'>
            <startup class='org.ninep.eclipse.probe.Probe'/>
          </extension>
        </plugin>
        """;
    String required =
        Stream.of(
                "core.resources",
                "core.runtime",
                "debug.core",
                "jface.text",
                "ui",
                "ui.ide",
                "ui.workbench.texteditor")
            .collect(Collectors.joining(",org.eclipse.", "org.eclipse.", ""));
    return bundle(
        plugins,
        "probe",
        Map.of("Bundle-Version", "1.0.0", "Require-Bundle", required),
        Map.of("plugin.xml", extensions.getBytes(UTF_8), PROBE, probeClass()));
  }

  private static byte[] probeClass() throws IOException {
    try (InputStream in = Installation.class.getResourceAsStream("/" + PROBE)) {
      return in.readAllBytes();
    }
  }

  private static Path bundle(
      Path plugins, String name, Map<String, String> headers, Map<String, byte[]> entries)
      throws IOException {
    Manifest manifest = new Manifest();
    Attributes main = manifest.getMainAttributes();
    main.putValue("Manifest-Version", "1.0");
    main.putValue("Bundle-ManifestVersion", "2");
    main.putValue("Bundle-SymbolicName", name + ";singleton:=true");
    headers.forEach(main::putValue);
    Path jar = plugins.resolve(name + ".jar");
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar), manifest)) {
      for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
        out.putNextEntry(new JarEntry(entry.getKey()));
        out.write(entry.getValue());
      }
    }
    return jar;
  }

  @SafeVarargs
  private void run(List<String> eclipse, String application, List<String>... arguments)
      throws Exception {
    List<String> command = new ArrayList<>(eclipse);
    command.addAll(List.of("-consoleLog", "-data", "@none", "-application", application));
    for (List<String> more : arguments) {
      command.addAll(more);
    }
    Path log = folder.resolve("p2.log");
    Process process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    try {
      assertThat(process.waitFor(4, TimeUnit.MINUTES)).as(application + " ends").isTrue();
      assertThat(process.exitValue()).as("%s%n%s", application, Files.readString(log)).isZero();
    } finally {
      process.destroyForcibly();
    }
  }

  private static List<String> concat(List<String> first, List<String> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  private static List<Path> list(Path directory) throws IOException {
    try (Stream<Path> files = Files.list(directory)) {
      return files.sorted().toList();
    }
  }
}
