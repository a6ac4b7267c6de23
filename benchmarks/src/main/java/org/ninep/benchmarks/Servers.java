package org.ninep.benchmarks;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** The servers that a run starts for itself, in a scratch folder and on loopback. */
final class Servers implements Closeable {
  private final Path launcher;
  private final Path folder;
  private final List<Process> processes = new ArrayList<>();

  /** Both stores must sync to a real disk, which /tmp may not be. */
  Servers(Path launcher, Path parent) throws IOException {
    this.launcher = launcher;
    folder = Files.createTempDirectory(parent.toAbsolutePath(), "run");
    Files.createFile(folder.resolve(PlumberLoads.FILE));
  }

  Path launcher() {
    return launcher;
  }

  Path folder() {
    return folder;
  }

  String socket(String name) {
    return "unix!" + folder.resolve("ns").resolve(name);
  }

  Process ninep(String javaOptions, String... flags) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(launcher.toString(), "--headless", "--no-dns"));
    command.addAll(List.of("--namespace", "ns", "--state", "state"));
    command.addAll(
        List.of(
            "--plumbing",
            Files.writeString(
                    folder.resolve("plumbing"),
                    "plumb to bench\nplumb to stalled\n\ninclude basic\n")
                .toString()));
    command.addAll(List.of(flags));
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().put("JAVA_OPTS", javaOptions);
    Path log = folder.resolve("ninep.log");
    Process process = start(builder, log);
    while (!Files.readString(log).contains("ninep: ready")) {
      if (process.waitFor(2, TimeUnit.MILLISECONDS)) {
        throw new IOException(Files.readString(log));
      }
    }
    return process;
  }

  /**
   * Starts a single server with ZooKeeper's own defaults, syncing included. Returns its address.
   */
  String zooKeeper() throws IOException {
    int port = freePort();
    Path configuration =
        Files.write(
            folder.resolve("zoo.cfg"),
            List.of(
                "dataDir=" + folder.resolve("zookeeper"),
                "clientPortAddress=127.0.0.1",
                "clientPort=" + port,
                "admin.enableServer=false"));
    start(
        new ProcessBuilder(
            tool("java"),
            "-cp",
            System.getProperty("java.class.path"),
            "org.apache.zookeeper.server.ZooKeeperServerMain",
            configuration.toString()),
        folder.resolve("zookeeper.log"));
    return "127.0.0.1:" + port;
  }

  /** Runs a command in the folder and the name space, and returns it once it has succeeded. */
  Process run(String... command) throws IOException, InterruptedException {
    Path log = folder.resolve("command.log");
    Process process = start(new ProcessBuilder(command), log);
    if (process.waitFor() != 0) {
      throw new IOException(String.join(" ", command) + ": " + Files.readString(log));
    }
    return process;
  }

  static void stop(Process server) throws InterruptedException {
    server.destroy();
    server.waitFor();
  }

  static String tool(String name) {
    return Path.of(System.getProperty("java.home"), "bin", name).toString();
  }

  private static int freePort() throws IOException {
    try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return probe.getLocalPort();
    }
  }

  @Override
  public void close() throws IOException {
    processes.forEach(process -> process.destroyForcibly().onExit().join());
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }

  private Process start(ProcessBuilder builder, Path log) throws IOException {
    builder.environment().put("NAMESPACE", folder.resolve("ns").toString());
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().remove("PLAN9"); // So that "include basic" is the built-in rules.
    Process process =
        builder
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    processes.add(process);
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
    return process;
  }
}
