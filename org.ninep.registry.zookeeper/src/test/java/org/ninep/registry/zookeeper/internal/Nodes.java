package org.ninep.registry.zookeeper.internal;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.curator.test.InstanceSpec;
import org.apache.curator.test.TestingCluster;
import org.apache.zookeeper.client.FourLetterWordMain;

/** An ensemble of three real ZooKeeper nodes on loopback. */
final class Nodes implements AutoCloseable {
  private static final String HOST = "127.0.0.1";

  /**
   * Ports lie below those that systems give to outgoing connections, one of which could take a port
   * while its node is down or is not the leader.
   */
  private static final AtomicInteger LAST_PORT =
      new AtomicInteger(10_000 + new Random().nextInt(10_000));

  private final List<InstanceSpec> all = List.of(describe(), describe(), describe());
  private final TestingCluster cluster = new TestingCluster(all);

  Nodes() throws Exception {
    cluster.start();
  }

  /** Describes a node that is patient enough for a busy machine, and does not sync its disk. */
  static InstanceSpec describe() {
    Map<String, Object> settings =
        Map.of(
            "clientPortAddress", HOST,
            "admin.enableServer", "false",
            "forceSync", "no",
            "preAllocSize", "1024",
            "initLimit", "40",
            "syncLimit", "40",
            "maxSessionTimeout", "120000");
    return new InstanceSpec(null, port(), port(), port(), true, -1, 500, 0, settings, HOST);
  }

  List<InstanceSpec> all() {
    return all;
  }

  String addresses() {
    return cluster.getConnectString();
  }

  InstanceSpec leader() {
    return all.stream()
        .filter(node -> state(node).contains("Mode: leader"))
        .findAny()
        .orElseThrow();
  }

  void kill(InstanceSpec node) throws Exception {
    cluster.killServer(node);
  }

  /** A node that cannot bind a port ends the JVM, and one that was killed frees them late. */
  void restart(InstanceSpec node) throws Exception {
    Fixtures.await(
        () ->
            isFree(node.getPort())
                && isFree(node.getElectionPort())
                && isFree(node.getQuorumPort()));
    cluster.restartServer(node);
  }

  void awaitAll() throws InterruptedException {
    Fixtures.await(() -> all.stream().allMatch(node -> state(node).contains("Mode:")));
  }

  void awaitNoQuorum() throws InterruptedException {
    Fixtures.await(() -> all.stream().noneMatch(node -> state(node).contains("Mode:")));
  }

  @Override
  public void close() throws IOException {
    cluster.close();
  }

  private static String state(InstanceSpec node) {
    try {
      return FourLetterWordMain.send4LetterWord(HOST, node.getPort(), "srvr");
    } catch (Exception e) {
      return "down";
    }
  }

  static int port() {
    return IntStream.generate(LAST_PORT::incrementAndGet)
        .filter(Nodes::isFree)
        .findFirst()
        .orElseThrow();
  }

  private static boolean isFree(int port) {
    try (ServerSocket probe = new ServerSocket(port, 1, InetAddress.getByName(HOST))) {
      return probe.isBound();
    } catch (IOException e) {
      return false;
    }
  }
}
