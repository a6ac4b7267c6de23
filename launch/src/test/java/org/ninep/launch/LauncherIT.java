package org.ninep.launch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.ninep.launch.framework.Eventually.eventually;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.Stat;
import org.ninep.protocol.client.Client;
import org.ninep.protocol.client.Fid;

class LauncherIT {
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

  @ParameterizedTest
  @CsvSource({
    "--bogus, x, --bogus",
    "--listen, udp!*!1, udp!*!1",
    "--listen, tls!127.0.0.1!0, tls-cert",
    "--plumbing, bad, 'bad:2: '",
    "--registry-db, absent, absent",
    "--plumbing, absent, absent",
    "--stdio, nothing, nothing"
  })
  void aStartThatCannotWorkEndsWithOneLine(String flag, String value, String cause)
      throws Exception {
    Files.writeString(folder.resolve("bad"), "type is text\ndata frobs x\n");
    Product.Result result = product.run("", "--headless", flag, value);
    assertThat(result.status()).isEqualTo(1);
    assertThat(result.err()).startsWith("ninep: ").contains(cause).hasLineCount(1);
  }

  @Test
  void twoNameSpacesDoNotCollideAndOneIsNotSharedAndSigtermTidiesUp() throws Exception {
    product.start().ask("registry/new", "first persist 1");
    try (Product second = new Product(folder)) {
      second.namespace = folder.resolve("other");
      assertThat(second.start().read("registry/index")).isEmpty();
    }
    assertThat(product.run("", "--headless").err()).contains("in use");
    assertThat(product.run("", "--headless", "--state", "elsewhere").err()).contains("in use");
    assertThat(product.read("registry/index")).isEqualTo("first persist 1\n");
    product.process.destroy();
    product.process.waitFor();
    assertThat(product.namespace).isEmptyDirectory();
    assertThat(product.log()).hasLineCount(1);
  }

  @Test
  void stdioServesOneTreeUntilItsInputEnds() throws Exception {
    product.process =
        product.ninep("--stdio", "registry").redirectError(product.log.toFile()).start();
    try (Client client =
        Client.over(
            Channels.newChannel(product.process.getInputStream()),
            new Flushing(product.process.getOutputStream()))) {
      assertThat(client.attach(Product.OWNER, "").open("", OpenMode.OREAD).list())
          .map(Stat::name)
          .contains("index");
    }
    assertThat(product.process.waitFor()).isZero();
    assertThat(product.namespace).doesNotExist();
  }

  @Test
  void filesInEtcAndDeployTakeEffectLiveAndFlagsOutlastThem() throws Exception {
    Files.writeString(folder.resolve("ndb"), "sys=a ip=192.0.2.1\n");
    product.start("--state", "state", "--ndb", "ndb");
    Path settings =
        Files.writeString(folder.resolve("state/etc/org.ninep.cs.cfg"), "net = /net.alt\n");
    eventually(
        () ->
            assertThat(product.ask("net/cs", "tcp!a!1"))
                .isEqualTo("/net.alt/tcp/clone 192.0.2.1!1"));
    Files.delete(settings);
    eventually(
        () -> assertThat(product.ask("net/cs", "tcp!a!1")).isEqualTo("/net/tcp/clone 192.0.2.1!1"));

    try (Client staying = product.connect()) {
      Fid root = staying.attach(Product.OWNER, "");
      Path listener = folder.resolve("state/etc/org.ninep.listener.cfg");
      Files.writeString(listener, "listen = tcp!127.0.0.1!0, unix!extra\n");
      eventually(
          () ->
              assertThat(product.read(".status")).contains("listener tcp!127.0.0.1!", "/extra\n"));
      Files.writeString(listener, "max.fids = many\n");
      eventually(
          () ->
              assertThat(product.log())
                  .contains("listener.cfg:1: max.fids", "many", "old settings"));
      assertThat(root.stat().isDirectory()).isTrue();
    }

    Path jar =
        Files.copy(
            Path.of("../examples/target/notes.jar"), folder.resolve("state/deploy/notes.jar"));
    eventually(() -> assertThat(product.read("notes/count")).isEqualTo("0\n"));
    Files.delete(jar);
    eventually(
        () ->
            assertThatThrownBy(() -> product.read("notes/count"))
                .hasMessage("file does not exist"));
    assertThat(product.log()).doesNotContain("\tat ");
  }

  @Test
  void aCommandRunsOnceAgainstTheRunningServer() throws Exception {
    assertThat(product.run("", "regquery", "a", "b"))
        .matches(none -> none.status() != 0 && none.err().contains("no server"));
    product.start().ask("registry/new", "büro kind printer persist 1");
    assertThat(product.run("", "regquery", "-n", "kind", "printer"))
        .isEqualTo(new Product.Result(0, "büro\n", ""));
  }

  @Test
  void thePromptRunsPipedCommandsAndEndsWithThem() throws Exception {
    Product.Result result = product.run("csquery 'tcp!192.0.2.1!564'\n");
    assertThat(result.out()).contains("/net/tcp/clone 192.0.2.1!564");
    assertThat(result.status()).isZero();
  }

  /** A process's input is buffered, and a channel made from a stream never flushes it. */
  private record Flushing(OutputStream out) implements WritableByteChannel {
    @Override
    public int write(ByteBuffer bytes) throws IOException {
      int count = Channels.newChannel(out).write(bytes);
      out.flush();
      return count;
    }

    @Override
    public boolean isOpen() {
      return true;
    }

    @Override
    public void close() throws IOException {
      out.close();
    }
  }
}
