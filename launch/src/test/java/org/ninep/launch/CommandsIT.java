package org.ninep.launch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.ninep.launch.framework.Eventually.eventually;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The commands that wait, as processes beside a real server. */
@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class CommandsIT {
  private final List<Process> started = new ArrayList<>();

  @TempDir Path folder;
  private Product product;

  @BeforeEach
  void prepare() {
    product = new Product(folder);
  }

  @AfterEach
  void stop() throws InterruptedException {
    for (Process process : started) {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
    product.close();
  }

  private Process spawn(String... args) throws IOException {
    Process process = product.ninep(args).redirectError(ProcessBuilder.Redirect.DISCARD).start();
    started.add(process);
    return process;
  }

  private String classesLoadedBy(String... args) throws Exception {
    ProcessBuilder command = product.ninep(args).redirectOutput(ProcessBuilder.Redirect.DISCARD);
    command.environment().put("_JAVA_OPTIONS", "-Xlog:class+load:file=classes:none");
    assertThat(command.start().waitFor()).isZero();
    return Files.readString(folder.resolve("classes")).replaceAll(" source: .*", "");
  }

  @Test
  void theCommandsThatWaitRideOutAStopAndAStart() throws Exception {
    Path well = Files.createFile(folder.resolve("well"));
    String program =
        "trap 'echo hup' HUP; trap 'exit 7' TERM; echo up; while :; do sleep 0.1; done";
    Process job =
        spawn(
            "regrun",
            "--check",
            "test -e well",
            "--every",
            "0.2",
            "job",
            "kind=batch",
            "--",
            "sh",
            "-c",
            program);
    BufferedReader watch = spawn("regwatch", "--follow", "kind=*").inputReader();
    Process wait = spawn("regwait", "-n", "kind=db");
    assertThat(job.inputReader().readLine()).as("it needs no server").isEqualTo("up");

    product.start();
    assertThat(watch.readLine()).endsWith(" add job kind batch");
    assertThat(product.run("", "status", "server").out()).contains("pid " + product.process.pid());
    assertThat(classesLoadedBy("plumb", "-n", "x") + classesLoadedBy("regquery", "kind=batch"))
        .as("a person waits for these two")
        .contains("RemotePlumber", "RegistryFiles")
        .doesNotContain("slf4j", "jackson", "netty", "CompletableFuture", "command.Regrun");
    assertThat(product.run("", "stop").status()).isZero();
    assertThat(product.namespace.resolve("ninep")).doesNotExist();
    assertThat(product.process.waitFor()).isZero();

    product.start();
    eventually(() -> assertThat(product.read("registry/index")).isEqualTo("job kind batch\n"));
    assertThat(product.run("", "register", "-p", "store", "kind=db").status()).isZero();
    assertThat(wait.inputReader().readLine()).isEqualTo("store");
    assertThat(wait.waitFor()).isZero();
    while (!watch.readLine().contains(" add store kind db")) {
      // The watch may or may not have seen the job leave and come back.
    }

    Files.delete(well);
    assertThat(watch.readLine()).endsWith(" remove job");
    Files.createFile(well);
    assertThat(watch.readLine()).endsWith(" add job kind batch");
    new ProcessBuilder("sh", "-c", "kill -HUP " + job.pid()).start().waitFor();
    assertThat(job.inputReader().readLine()).isEqualTo("hup");
    job.toHandle().destroy();
    assertThat(job.waitFor()).isEqualTo(7);
    assertThat(watch.readLine()).endsWith(" remove job");
  }

  @Test
  void srvLogsInForItsClientsAndTakesItsSocketAwayWhenItIsEnded() throws Exception {
    product.start("--listen", "tcp!127.0.0.1!0");
    assertThat(product.run("a secret\n", "adduser", "bob").status()).isZero();
    String[] srv = {"srv", "--user=bob", "--password-file=password", product.address("tcp"), "far"};
    Path socket = product.namespace.resolve("far");

    Files.writeString(folder.resolve("password"), "a guess\n");
    assertThat(product.run("", srv).status()).isEqualTo(1);
    assertThat(socket).doesNotExist();

    Files.writeString(folder.resolve("password"), "a secret\r\n");
    Process relay = spawn(srv);
    eventually(() -> assertThat(socket).exists());
    product.run("", "register", "-p", "--address=" + socket, "--user=eve", "mine", "kind=test");
    assertThat(product.run("", "9p", "stat", "--json", "registry/mine").out())
        .contains("\"uid\":\"bob\"");
    relay.destroy();
    relay.waitFor();
    assertThat(socket).doesNotExist();
  }

  @Test
  void aDp9ikUserIsAddedListedAndRemovedApartFromTheOthers() throws Exception {
    product.start("--listen", "p9any!127.0.0.1!0");
    assertThat(product.run("a secret\n", "adduser", "--dp9ik", "glenda").err()).isEmpty();
    assertThat(product.run("", "users", "--dp9ik").out()).isEqualTo("glenda\n");
    assertThat(product.run("", "users").out()).isEmpty();
    assertThat(product.run("", "deluser", "--dp9ik", "glenda").status()).isZero();
    assertThat(product.run("", "users", "--dp9ik").out()).isEmpty();
  }

  @Test
  void theCommandsBundleNeitherNeedsNorOffersAServicesPackage() throws IOException {
    try (JarFile jar = new JarFile(Product.HOME.resolve("bundles/org.ninep.gogo.jar").toFile())) {
      Attributes headers = jar.getManifest().getMainAttributes();
      assertThat(headers.getValue("Export-Package")).isNull();
      assertThat(headers.getValue("Import-Package"))
          .contains("org.ninep.protocol")
          .doesNotContain("org.ninep.registry", "org.ninep.plumber", "org.ninep.cs", "sun.misc");
    }
  }

  @Test
  void regrunGivesAShellsStatusForAProgramThatIsNotThere() throws Exception {
    Product.Result result = product.run("", "regrun", "job", "--", "./absent");
    assertThat(result.status()).isEqualTo(127);
    assertThat(result.err())
        .contains("cannot run \"./absent\": No such file")
        .doesNotContain("error");
  }
}
