package org.ninep.registry.zookeeper.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.CuratorFrameworkFactory;
import org.apache.curator.retry.RetryNTimes;
import org.apache.curator.test.TestingServer;
import org.apache.zookeeper.KeeperException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.ninep.registry.contract.StoreContract;
import org.ninep.registry.contract.TestRegistry;
import org.ninep.registry.internal.core.Ref;
import org.ninep.registry.internal.core.StaticServices;
import org.ninep.registry.store.StoreProvider;

class ZooKeeperContractTest extends StoreContract {
  private static TestingServer zookeeper;

  private final String path = Fixtures.freshPath();

  @BeforeAll
  static void startZooKeeper() throws Exception {
    zookeeper = new TestingServer(Nodes.describe(), true);
  }

  @AfterAll
  static void stopZooKeeper() throws IOException {
    zookeeper.close();
  }

  @Override
  protected StoreProvider store() {
    return store(Map.of());
  }

  private StoreProvider store(Map<String, Object> settings) {
    return Fixtures.store(zookeeper.getConnectString() + path, settings);
  }

  private static CuratorFramework outsider() throws InterruptedException {
    CuratorFramework client =
        CuratorFrameworkFactory.newClient(zookeeper.getConnectString(), new RetryNTimes(3, 0));
    client.start();
    client.blockUntilConnected();
    return client;
  }

  @Test
  void anAttributeThatIsTakenAwayStaysAway() throws IOException {
    try (TestRegistry registry = new TestRegistry(store())) {
      Ref ref = registry.services.register("a", "s", List.of("persist", "1", "x", "y")).join();
      registry.services.unset("a", ref, "x").join();
    }
    try (TestRegistry registry = new TestRegistry(store())) {
      assertThat(registry.text("index")).isEqualTo("s persist 1\n");
    }
  }

  @Test
  void aNewerFormatIsRefused() throws Exception {
    try (CuratorFramework outsider = outsider()) {
      outsider.setData().forPath(path + "/format", "2".getBytes(UTF_8));
      assertThatThrownBy(() -> new TestRegistry(store()))
          .hasMessageEndingWith(path + " has format \"2\"; this ninep reads 1");
    }
  }

  @Test
  void formatOneIsReadAndANodeThatIsNoServiceIsIgnored() throws Exception {
    try (CuratorFramework outsider = outsider()) {
      outsider.create().forPath(path + "/services/junk", "junk".getBytes(UTF_8));
      outsider.create().forPath(path + "/serials/tcp%21h%211@7");
      outsider
          .create()
          .forPath(
              path + "/services/tcp%21h%211",
              "1f tcp!h!1 7 2 9 KEPT alice persist 1".getBytes(UTF_8));
      try (TestRegistry registry = new TestRegistry(store())) {
        assertThat(registry.text("index")).isEqualTo("tcp!h!1 persist 1\n");
        assertThatThrownBy(() -> registry.put("new", "junk")).hasMessageContaining("damaged");
        registry.remove("tcp!h!1");
        assertThat(outsider.getChildren().forPath(path + "/serials")).isEmpty();
      }
    }
  }

  @Test
  void aUsersNodesAreClosedToOthers() throws Exception {
    String connect = zookeeper.getConnectString() + path + "-private";
    StoreProvider right = Fixtures.store(connect, Map.of("user", "ninep", "_password", "right"));
    StoreProvider wrong = Fixtures.store(connect, Map.of("user", "ninep", "_password", "wrong"));
    try (TestRegistry first = new TestRegistry(right);
        TestRegistry second = new TestRegistry(right)) {
      first.put("new", "a persist 1");
      second.await(() -> second.has("a"));
      assertThatThrownBy(() -> new TestRegistry(wrong)).hasMessageContaining("NOAUTH");
    }
  }

  @Test
  void anAclCanLetOthersReadButNotWrite() throws Exception {
    String acl = "auth::crwda world:anyone:r";
    String connect = zookeeper.getConnectString() + path + "-shared";
    try (TestRegistry registry =
            new TestRegistry(Fixtures.store(connect, Map.of("user", "ninep", "acl", acl)));
        CuratorFramework outsider = outsider()) {
      registry.put("new", "a persist 1");
      String node = path + "-shared/services/a";
      assertThat(outsider.getData().forPath(node)).asString(UTF_8).endsWith("alice persist 1");
      assertThatThrownBy(() -> outsider.delete().forPath(node))
          .isInstanceOf(KeeperException.NoAuthException.class);
    }
  }

  @Test
  void badSettingsAndAnEnsembleOutOfReachAreOneLine() throws IOException {
    for (String connect : List.of("", "127.0.0.1", "127.0.0.1:99999", "127.0.0.1:1/a//b")) {
      assertThatThrownBy(() -> new TestRegistry(Fixtures.store(connect, Map.of())))
          .hasMessageStartingWith("zookeeper: bad connect");
    }
    assertThatThrownBy(() -> new TestRegistry(store(Map.of("acl", "world:anyone"))))
        .hasMessageStartingWith("zookeeper: bad acl");
    assertThatThrownBy(() -> new TestRegistry(store(Map.of("tls_truststore", "ca.pem"))))
        .hasMessageStartingWith("zookeeper: bad tls");
    try (Link link = new Link(zookeeper.getPort())) {
      link.cut();
      StoreProvider store = Fixtures.store(link.address(), Map.of("connect_timeout", 1));
      assertThatThrownBy(() -> new TestRegistry(store))
          .hasMessage("zookeeper " + link.address() + ": no connection to a quorum");
    }
  }

  @Test
  void moreThanFitsOneRequestIsWrittenAndLoaded() throws Exception {
    List<String> db =
        IntStream.range(0, 4500)
            .mapToObj(
                i -> "service=" + "n".repeat(250) + i + (i < 40 ? " a=" + "x".repeat(60_000) : ""))
            .toList();
    try (TestRegistry first = new TestRegistry(store())) {
      assertThat(StaticServices.parse("db", db).load(first.services, "alice")).isEmpty();
      try (TestRegistry second = new TestRegistry(store())) {
        assertThat(second.services.catalog().all().size()).isEqualTo(4500);
        assertThat(second.version()).isEqualTo(4500);
      }
    }
  }
}
