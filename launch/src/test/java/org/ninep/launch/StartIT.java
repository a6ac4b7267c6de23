package org.ninep.launch;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.ninep.launch.framework.Eventually.eventually;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.ninep.launch.deployed.Everything;
import org.ninep.launch.deployed.Faulty;

/** Starts and signals in awkward surroundings. */
class StartIT {
  private static final String TIME = "\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d\\.\\d{3}\\S+ ";

  @TempDir Path folder;
  private Product product;

  @BeforeEach
  void prepare() {
    product = new Product(folder);
  }

  @AfterEach
  void stop() throws InterruptedException {
    product.close();
  }

  @Test
  void otherPeoplesBundlesServeByTheReadyLineAndTheirFaultsEndNothing() throws Exception {
    String state = "Smith, J/${odd} \\ state";
    Path deploy = Files.createDirectories(folder.resolve(state).resolve("deploy"));
    bundle(deploy, "everything", Everything.class, "Service-Component", "component.xml");
    bundle(deploy, "throws", Faulty.class, "Bundle-Activator", Faulty.class.getName());
    bundle(deploy, "unresolved", Faulty.class, "Import-Package", "absent");
    Files.writeString(deploy.resolve("broken.jar"), "not a jar");
    save(state + "/etc/everything.cfg", "greeting = hello\n");
    save(state + "/etc/other.cfg", "bad = \\u\n");

    product.start("--state", state);
    assertThat(product.read("everything/greeting")).isEqualTo("hello");
    eventually(
        () -> assertThat(product.log()).contains("out of order", "other.cfg:1", "broken.jar"));
    assertThat(product.log()).doesNotContain("cycle", "\tat ");
  }

  @Test
  void aConfigurationFileIsNeverWrittenBack() throws Exception {
    // The ready line waits for File Install only if there is something to deploy.
    save("state/deploy/readme", "");
    product.start("--state", "state");
    Path first = save("state/etc/org.ninep.listener.cfg", "listen=unix!extra");
    FileTime saved = Files.getLastModifiedTime(first);
    eventually(() -> assertThat(product.read(".status")).contains("/extra"));
    // Configuration Admin gives each listener its events in order, so the first has been dealt
    // with.
    save("state/etc/org.ninep.cs.cfg", "net = /later");
    eventually(() -> assertThat(product.ask("net/cs", "tcp!192.0.2.1!1")).startsWith("/later/"));
    assertThat(first).hasContent("listen=unix!extra");
    assertThat(Files.getLastModifiedTime(first)).isEqualTo(saved);
  }

  @Test
  void aBundleThatNeverStopsDoesNotKeepTheSockets() throws Exception {
    Path deploy = Files.createDirectories(folder.resolve("state/deploy"));
    bundle(deploy, "never.stops", Faulty.class, "Bundle-Activator", Faulty.class.getName());
    product.start("--state", "state").process.destroy();
    eventually(() -> assertThat(product.namespace).isEmptyDirectory());
  }

  @Test
  void anUnusableStateFolderIsOneLineThatSaysWhatToDo() throws Exception {
    save("file", "");
    for (String state : List.of("file", "file/below")) {
      Product.Result result = product.run("", "--headless", "--state", state);
      assertThat(result.status()).isEqualTo(1);
      assertThat(result.err()).hasLineCount(1).contains(folder + "/file", "--state");
    }
  }

  @Test
  void aBadSettingIsOneLineWithItsPlaceAndValue() throws Exception {
    for (String value : List.of("many", "-7")) {
      save("state/etc/org.ninep.listener.cfg", "\nmax.connections = " + value);
      Product.Result result = product.run("", "--headless", "--state", "state");
      assertThat(result.status()).isEqualTo(1);
      assertThat(result.err()).hasLineCount(1).contains("org.ninep.listener.cfg:2: ", value);
    }
  }

  @Test
  void aStartSaysThatItWaitsForAFileAndSigtermEndsIt() throws Exception {
    run("mkfifo", "rules");
    product.launch(product.ninep("--headless", "--plumbing", "rules"));
    eventually(() -> assertThat(product.log()).containsPattern(TIME + "WARN waiting for .*rules"));
    product.process.destroy();
    assertThat(product.process.waitFor()).isEqualTo(143);
    assertThat(product.log()).doesNotContain("ninep:", "ERROR", "not stopped");
  }

  @Test
  void sighupReadsAFileAgainThoughItLooksTheSameAndAPipeHoldsUpNoOther() throws Exception {
    Path settings = save("state/etc/org.ninep.cs.cfg", "");
    Files.writeString(settings, "net = /one\r\nnett = x\r\n", UTF_16);
    product.start("--state", "state");
    assertThat(product.ask("net/cs", "tcp!192.0.2.1!1")).startsWith("/one/");
    assertThat(product.log()).containsPattern(TIME + "WARN .*cs.cfg:2: .*did you mean net\\?");

    run("mkfifo", "state/etc/org.ninep.plumber.cfg");
    FileTime before = Files.getLastModifiedTime(settings);
    Files.writeString(settings, "net = /two\r\nnett = x\r\n", UTF_16);
    Files.setLastModifiedTime(settings, before);
    run("sh", "-c", "kill -HUP " + product.process.pid());
    eventually(() -> assertThat(product.ask("net/cs", "tcp!192.0.2.1!1")).startsWith("/two/"));
  }

  @Test
  void theJournalGetsNoTimesButItsVariableAloneChangesNothing() throws Exception {
    Path stream = save("stream", "");
    String identity =
        Files.getAttribute(stream, "unix:dev") + ":" + Files.getAttribute(stream, "unix:ino");
    assertThat(Log.isJournal(identity, stream)).isTrue();
    assertThat(Log.isJournal(identity, folder)).isFalse();
    assertThat(Log.isJournal(null, stream)).isFalse();
  }

  @Test
  void httpIsLoadedOnlyWhenAFileOrAFlagAsksForIt() throws Exception {
    product.start("--state", "state");
    assertThat(installedJars()).noneMatch(jar -> jar.matches(".*(http|auth|zookeeper).*"));
    Files.move(
        save("draft", "address = 127.0.0.1:0\n"),
        folder.resolve("state/etc/org.ninep.http.cfg"),
        StandardCopyOption.ATOMIC_MOVE);
    eventually(() -> assertThat(installedJars()).contains("org.ninep.http.jar"));
    product.close();
    assertThat(product.start("--http", "127.0.0.1:0").log()).contains(" http://127.0.0.1:");
  }

  @Test
  void aLocaleThatIsNotInstalledGarblesNoName() throws Exception {
    Map<String, String> broken = Map.of("LANG", "xx_YY.UTF-8");
    for (Map<String, String> locale : List.of(broken, Map.of("LANG", "C.UTF-8", "LC_TIME", "xx"))) {
      ProcessBuilder builder = product.ninep("--headless", "--plumbing", "café");
      builder.environment().keySet().removeIf(name -> name.startsWith("LC_"));
      builder.environment().putAll(locale);
      product.launch(builder);
      product.process.waitFor();
      assertThat(product.log()).contains("café: no such file");
    }
  }

  @Test
  void theServerAndTheCommandsEachGetAClassArchive() throws Exception {
    assertThat(product.run("", "-V").out()).matches("ninep \\d+\\.\\d+\\.\\d+\n");
    assertThat(product.run("", "help").status()).isZero();
    try (Stream<Path> files = Files.walk(Product.HOME.resolveSibling("cache"))) {
      assertThat(files.map(Path::toString).filter(file -> file.endsWith("/classes.jsa")))
          .anyMatch(file -> file.contains("/Main/"))
          .anyMatch(file -> file.contains("/Command/"));
    }
  }

  private List<String> installedJars() throws IOException {
    Path cache = folder.resolve("state/cache");
    try (Stream<Path> files = Files.walk(cache)) {
      List<String> jars = new ArrayList<>();
      for (Path info : files.filter(file -> file.endsWith("bundle.info")).toList()) {
        Files.readAllLines(info).stream()
            .filter(line -> line.endsWith(".jar"))
            .forEach(line -> jars.add(line.substring(line.lastIndexOf('/') + 1)));
      }
      assertThat(jars).contains("org.ninep.cs.jar");
      return jars;
    }
  }

  private Path save(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), text);
  }

  private void run(String... command) throws Exception {
    assertThat(product.builder(List.of(command)).start().waitFor()).isZero();
  }

  private static void bundle(Path deploy, String name, Class<?> type, String header, String value)
      throws IOException {
    Manifest manifest = new Manifest();
    Map.of(
            "Manifest-Version", "1.0",
            "Bundle-ManifestVersion", "2",
            "Bundle-SymbolicName", name,
            "DynamicImport-Package", "*")
        .forEach(manifest.getMainAttributes()::putValue);
    manifest.getMainAttributes().putValue(header, value);
    String entry = type.getName().replace('.', '/') + ".class";
    try (JarOutputStream jar =
            new JarOutputStream(Files.newOutputStream(deploy.resolve(name + ".jar")), manifest);
        InputStream code = type.getResourceAsStream("/" + entry)) {
      jar.putNextEntry(new JarEntry(entry));
      code.transferTo(jar);
      jar.putNextEntry(new JarEntry("component.xml"));
      jar.write(Everything.XML.getBytes(UTF_8));
    }
  }
}
