package org.ninep.launch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.ninep.launch.framework.Eventually.eventually;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.client.Client;
import org.ninep.protocol.client.Credentials;
import org.ninep.protocol.client.Dialer;
import org.ninep.protocol.client.Fid;

/** The built product as a process, in a scratch folder that stands in for the user's home. */
public final class Product implements AutoCloseable {
  public static final Path HOME = Path.of("target/ninep").toAbsolutePath();
  public static final Credentials OWNER = Credentials.of(System.getProperty("user.name"));
  public static final Dialer DIALER = Dialer.posted(Path.of("/nonexistent"));

  public final Path folder;
  public final Path log;
  public Path namespace;
  public Process process;

  public Product(Path folder) {
    this.folder = folder;
    this.namespace = folder.resolve("ns");
    this.log = folder.resolve("log-" + UUID.randomUUID());
  }

  /** Returns a process that sees nothing of the real user's files. */
  public ProcessBuilder builder(List<String> command) {
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    Map<String, String> environment = builder.environment();
    environment.keySet().removeAll(List.of("PLAN9", "XDG_STATE_HOME", "JAVA_OPTS"));
    environment.put("HOME", folder.toString());
    environment.put("NAMESPACE", namespace.toString());
    environment.put("XDG_CACHE_HOME", HOME.resolveSibling("cache").toString());
    environment.put("JAVA_HOME", System.getProperty("java.home"));
    return builder;
  }

  public ProcessBuilder ninep(String... args) {
    return builder(
        Stream.concat(Stream.of(HOME.resolve("bin/ninep").toString()), Stream.of(args))
            .collect(Collectors.toCollection(ArrayList::new)));
  }

  public Product start(String... flags) throws Exception {
    ProcessBuilder builder = ninep(flags);
    builder.command().addAll(List.of("--headless", "--no-dns"));
    launch(builder);
    eventually(() -> assertThat(log().contains("ninep: ready") || !process.isAlive()).isTrue());
    assertThat(log()).contains("ninep: ready");
    return this;
  }

  public void launch(ProcessBuilder builder) throws IOException {
    process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
  }

  /** What a process that has ended left behind. */
  public record Result(int status, String out, String err) {}

  public Result run(String input, String... args) throws Exception {
    Path in = Files.writeString(folder.resolve("in"), input);
    Path out = folder.resolve("out");
    Path err = folder.resolve("err");
    Process once =
        ninep(args)
            .redirectInput(in.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    try {
      return new Result(once.waitFor(), Files.readString(out), Files.readString(err));
    } finally {
      once.destroyForcibly();
    }
  }

  public String log() throws IOException {
    return Files.readString(log);
  }

  /** Returns the first address of a network that the server said it is ready at. */
  public String address(String network) throws IOException {
    return Stream.of(log().split("\\s"))
        .filter(word -> word.startsWith(network + "!"))
        .findFirst()
        .orElseThrow();
  }

  public Client connect() throws IOException {
    return DIALER.dial("unix!" + namespace.resolve("ninep"), OWNER);
  }

  public String read(String path) throws IOException {
    try (Client client = connect()) {
      return new String(client.attach(OWNER, "").open(path, OpenMode.OREAD).readAll(), UTF_8);
    }
  }

  public String ask(String path, String query) throws IOException {
    try (Client client = connect()) {
      Fid file = client.attach(OWNER, "").open(path, OpenMode.ORDWR);
      file.write(0, query.getBytes(UTF_8));
      return new String(file.readAll(), UTF_8);
    }
  }

  @Override
  public void close() throws InterruptedException {
    if (process != null) {
      process.destroyForcibly().waitFor();
    }
  }
}
