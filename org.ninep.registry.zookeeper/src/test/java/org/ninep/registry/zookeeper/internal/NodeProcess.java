package org.ninep.registry.zookeeper.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.zookeeper.server.ZooKeeperServerMain;

/** An ensemble of one node in a process of its own, which can have its own system properties. */
final class NodeProcess implements AutoCloseable {
  private final int port = Nodes.port();
  private final Path folder;
  private final List<String> options;
  private Process process;

  /** Starts on the data in {@code folder/data}, if there is any. */
  NodeProcess(Path folder, List<String> options) throws IOException {
    this.folder = folder;
    this.options = options;
    start(folder.resolve("data"));
  }

  String address() {
    return "127.0.0.1:" + port;
  }

  /** Copies the data, while nobody writes. */
  Path backUp() throws IOException {
    Path copy = Files.createDirectories(folder.resolve("backup/version-2"));
    try (Stream<Path> files = Files.list(folder.resolve("data/version-2"))) {
      for (Path file : files.toList()) {
        Files.copy(file, copy.resolve(file.getFileName()));
      }
    }
    return copy.getParent();
  }

  void restore(Path backup) throws IOException {
    close();
    start(backup);
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }

  private void start(Path data) throws IOException {
    List<String> settings =
        List.of(
            "dataDir=" + data,
            "clientPortAddress=127.0.0.1",
            "clientPort=" + port,
            "admin.enableServer=false",
            "tickTime=500",
            "maxSessionTimeout=120000",
            "forceSync=no",
            "preAllocSize=1024");
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
    command.addAll(options);
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.add(ZooKeeperServerMain.class.getName());
    command.add(Files.write(folder.resolve("zoo.cfg"), settings).toString());
    process =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile())
            .start();
  }
}
