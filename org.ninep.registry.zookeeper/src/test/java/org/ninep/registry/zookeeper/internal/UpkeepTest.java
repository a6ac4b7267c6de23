package org.ninep.registry.zookeeper.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.ninep.registry.zookeeper.internal.Fixtures.await;
import static org.ninep.registry.zookeeper.internal.Fixtures.awaitState;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.zookeeper.CreateMode;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.ZKUtil;
import org.apache.zookeeper.ZooDefs;
import org.apache.zookeeper.ZooKeeper;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.client.Fid;
import org.ninep.registry.contract.TestRegistry;
import org.ninep.registry.internal.core.Ref;

/** What an operator does to an ensemble: set its limits, close it, restore it and upgrade ninep. */
class UpkeepTest {
  private static final List<String> PERSIST = List.of("persist", "1");
  private static final Map<String, Object> USER = Map.of("user", "ninep", "_password", "secret");

  private final Deque<AutoCloseable> open = new ArrayDeque<>();
  private NodeProcess node;

  @TempDir Path folder;

  @AfterEach
  void stop() throws Exception {
    while (!open.isEmpty()) {
      open.pop().close();
    }
  }

  private void start(String... options) throws IOException {
    node = new NodeProcess(folder, List.of(options));
    open.push(node);
  }

  private TestRegistry connect(Map<String, Object> settings) throws IOException {
    TestRegistry registry = new TestRegistry(Fixtures.store(node.address() + "/ninep", settings));
    open.push(registry);
    return registry;
  }

  private static void registerAtOnce(TestRegistry registry, String prefix, int count) {
    IntStream.range(0, count)
        .mapToObj(i -> registry.services.register("alice", prefix + i, PERSIST))
        .toList()
        .forEach(CompletableFuture::join);
  }

  private static CompletableFuture<Ref> registerLarge(TestRegistry registry, String name) {
    return registry.services.register("alice", name, List.of("note", "x".repeat(40_000)));
  }

  /** The fixture is ZooKeeper's snapshot of a path that 1.0.0 wrote, and the index that it gave. */
  @Test
  void aPathOfTheReleaseOpensWholeAndIsClosedWhenAUserIsAdded() throws Exception {
    Path data = Files.createDirectories(folder.resolve("data/version-2"));
    Files.write(data.resolve("snapshot.4c"), released("snapshot.4c"));
    String index = new String(released("index"), UTF_8);
    start();
    TestRegistry before = connect(Map.of());
    assertThat(before.text("index")).isEqualTo(index);
    assertThat(before.version()).isEqualTo(67);
    assertThat(before.open("zürich").stat().uid()).isEqualTo("bob");
    before.close();

    ZooKeeper outsider = new ZooKeeper(node.address(), 60_000, event -> {});
    open.push(outsider);
    List<String> paths = ZKUtil.listSubTreeBFS(outsider, "/ninep");
    assertThat(paths).hasSize(5 + 2 * 64);
    connect(Map.of("user", "ninep", "acl", "auth::crwd")).close();
    assertThat(outsider.getACL("/ninep/services", null))
        .as("an ACL that could never be changed again is not forced on them")
        .isEqualTo(ZooDefs.Ids.OPEN_ACL_UNSAFE);

    TestRegistry after = connect(USER);
    for (String path : paths) {
      assertThatThrownBy(() -> outsider.setData(path, new byte[0], -1))
          .isInstanceOf(KeeperException.NoAuthException.class);
    }
    assertThatThrownBy(
            () ->
                outsider.create(
                    "/ninep/services/x", null, ZooDefs.Ids.OPEN_ACL_UNSAFE, CreateMode.PERSISTENT))
        .isInstanceOf(KeeperException.NoAuthException.class);
    after.put("tcp!print!515", "floor 4");
    assertThat(connect(USER).text("index")).isEqualTo(index.replace("floor 3", "floor 4"));
  }

  private static byte[] released(String file) throws IOException {
    try (InputStream in = UpkeepTest.class.getResourceAsStream("release-1.0.0/" + file)) {
      return in.readAllBytes();
    }
  }

  @Test
  void requestsStayWithinTheEnsemblesLimitWhetherItIsConfiguredOrNot() throws Exception {
    start("-Djute.maxbuffer=32768");
    String acl =
        IntStream.range(0, 40)
            .mapToObj(i -> "digest:user" + i + ":" + "x".repeat(27) + "=:r")
            .collect(Collectors.joining(" ", "world:anyone:crwda ", ""));
    TestRegistry told = connect(Map.of("max_request", 32768, "acl", acl));
    registerAtOnce(told, "a", 1000);
    assertThatThrownBy(registerLarge(told, "large")::join)
        .hasMessageContaining("32768 bytes in a request to zookeeper (max.request)");
    for (int size = 29_000; !told.has("fits"); size--) {
      try {
        told.services.register("alice", "fits", List.of("note", "x".repeat(size))).join();
        assertThat(size).as("the largest that the limit lets through").isLessThan(29_000);
      } catch (CompletionException e) {
        assertThat(e).hasMessageContaining("max.request");
      }
    }

    TestRegistry untold = connect(Map.of("acl", acl));
    registerAtOnce(untold, "b", 20);
    CompletableFuture<Ref> large = registerLarge(untold, "large");
    CompletableFuture<Ref> behind = untold.services.register("alice", "behind", PERSIST);
    assertThatThrownBy(large::join).hasMessageContaining("raise its jute.maxbuffer");
    behind.join();
    assertThatThrownBy(registerLarge(untold, "large")::join).hasMessageContaining("jute.maxbuffer");
    assertThat(untold.services.status()).containsEntry("store.state", "ok");
    told.await(() -> told.has("behind"));
    assertThat(told.text("index")).hasLineCount(1022);
  }

  @Test
  void afterARestoreTheVersionGoesOnAndOpenFilesAreRegisteredAgain() throws Exception {
    start();
    TestRegistry a = connect(Map.of("session_timeout", 4000));
    TestRegistry b = connect(Map.of("session_timeout", 4000));
    a.put("new", "old persist 1");
    Path backup = node.backUp();
    registerAtOnce(a, "s", 20);
    a.write("new", "held");
    b.await(() -> b.has("held"));
    b.put("old", "changed yes");
    a.await(() -> a.version() == b.version());
    long version = a.version();
    Fid event = a.open("event");

    node.close();
    awaitState(a, "cut off");
    awaitState(b, "cut off");
    assertThat(a.services.status()).containsEntry("store.writable", "false");
    assertThatThrownBy(() -> a.put("new", "refused"))
        .matches(e -> NinepException.from(e).errno() == NinepException.EIO, "EIO, never EAGAIN");
    node.restore(backup);
    assertThat(Long.parseLong(TestRegistry.next(event).strip())).isGreaterThan(version);
    awaitState(a, "ok");
    awaitState(b, "ok");
    b.put("new", "later persist 1");
    TestRegistry newcomer = connect(Map.of());
    await(() -> a.version() == newcomer.version() && b.version() == newcomer.version());
    for (TestRegistry server : List.of(a, b, newcomer)) {
      assertThat(server.text("index").lines())
          .containsExactlyInAnyOrder("old persist 1", "held", "later persist 1");
    }
    assertThat(newcomer.version()).isGreaterThan(version + 2);
  }
}
