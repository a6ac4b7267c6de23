package org.ninep.registry.zookeeper.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.ninep.registry.contract.TestRegistry.next;
import static org.ninep.registry.contract.TestRegistry.write;
import static org.ninep.registry.zookeeper.internal.Fixtures.awaitState;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import org.apache.curator.test.InstanceSpec;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.client.Fid;
import org.ninep.protocol.text.Words;
import org.ninep.registry.contract.TestRegistry;
import org.ninep.registry.internal.core.Ref;
import org.ninep.registry.internal.core.StaticServices;

/** Two registries on three real nodes. The first reaches them through links that can be cut. */
class ClusterTest {
  private static final int SHORT_SESSION = 6000;
  private static final List<String> PERSIST = List.of("persist", "1");
  private static Nodes ensemble;

  private final String path = Fixtures.freshPath();
  private final List<Link> links = new ArrayList<>();
  private TestRegistry a;
  private TestRegistry b;

  @BeforeAll
  static void startEnsemble() throws Exception {
    ensemble = new Nodes();
  }

  @AfterAll
  static void stopEnsemble() throws IOException {
    ensemble.close();
  }

  private void start(Map<String, Object> settingsOfA) throws Exception {
    ensemble.awaitAll();
    for (InstanceSpec node : ensemble.all()) {
      links.add(new Link(node.getPort()));
    }
    b = connect();
    String hosts = links.stream().map(Link::address).collect(Collectors.joining(","));
    a = new TestRegistry(Fixtures.store(hosts + path, settingsOfA));
  }

  private TestRegistry connect() throws IOException {
    return new TestRegistry(Fixtures.store(ensemble.addresses() + path, Map.of()));
  }

  @AfterEach
  void stop() throws IOException {
    a.close();
    b.close();
    for (Link link : links) {
      link.close();
    }
  }

  /** Returns the index, once both servers and a new one agree on it and on the version. */
  private List<String> agreedIndex() throws Exception {
    try (TestRegistry witness = connect()) {
      List<String> index = witness.text("index").lines().sorted().toList();
      for (TestRegistry server : List.of(a, b)) {
        server.await(() -> server.version() >= witness.version());
        assertThat(server.version()).isEqualTo(witness.version());
        assertThat(server.text("index").lines().sorted()).containsExactlyElementsOf(index);
      }
      return index;
    }
  }

  @Test
  void aChangeOnOneServerIsFollowedOnTheOther() throws Exception {
    start(Map.of());
    Fid event = b.open("event");
    Fid changes = b.open(".changes");
    Fid held = a.write("new", "s kind web");
    assertThat(next(event)).isEqualTo("00000001\n");
    assertThat(next(changes)).isEqualTo("1 add s kind web\n");
    b.put("s", "kind ftp");
    a.await(() -> a.version() == 2);
    assertThat(TestRegistry.text(a.write("find", "kind ftp"))).isEqualTo("s kind ftp\n");
    assertThat(next(changes)).isEqualTo("2 change s kind ftp\n");
    held.close();
    assertThat(next(changes)).isEqualTo("3 remove s\n");
    assertThat(agreedIndex()).isEmpty();
  }

  @Test
  void writesToOneServiceFromBothServersAreAllKept() throws Exception {
    start(Map.of());
    Ref ref = a.services.register("alice", "s", PERSIST).get();
    b.await(() -> b.has("s"));
    List<CompletableFuture<Void>> writes = new ArrayList<>();
    for (int i = 0; i < 60; i++) {
      writes.add((i % 2 == 0 ? a : b).services.update("alice", ref, List.of("a" + i, "1")));
    }
    writes.forEach(CompletableFuture::join);
    assertThat(Words.split(agreedIndex().get(0))).hasSize(3 + 2 * 60);
    assertThat(a.version()).isEqualTo(61);
  }

  @Test
  void oneServerWinsEachRaceForAName() throws Exception {
    start(Map.of());
    List<String> winners = new ArrayList<>();
    for (int i = 10; i < 60; i++) {
      CompletableFuture<Ref> onA = a.services.register("alice", "s" + i, List.of("on", "a"));
      CompletableFuture<Ref> onB = b.services.register("alice", "s" + i, List.of("on", "b"));
      boolean aWon = onA.handle((ref, refusal) -> ref != null).get();
      (aWon ? onA : onB).get();
      assertThatThrownBy((aWon ? onB : onA)::get).hasRootCauseMessage("file already exists");
      winners.add("s" + i + " on " + (aWon ? "a" : "b"));
    }
    assertThat(agreedIndex()).isEqualTo(winners);
  }

  @Test
  void noAcknowledgedWriteIsLostWhenTheLeaderIsKilled() throws Exception {
    start(Map.of());
    Map<String, String> acknowledged = new ConcurrentHashMap<>();
    Semaphore progress = new Semaphore(0);
    AtomicBoolean writing = new AtomicBoolean(true);
    ExecutorService threads = Executors.newCachedThreadPool();
    List<Future<?>> writers = new ArrayList<>();
    for (int i = 0; i < 8; i++) {
      TestRegistry server = i % 2 == 0 ? a : b;
      String prefix = "s" + i / 2 + "-";
      String mark = "" + i;
      writers.add(
          threads.submit(
              () -> {
                for (int n = 0; writing.get(); n++) {
                  if (register(server, prefix + n, mark)) {
                    assertThat(acknowledged.put(prefix + n, mark)).isNull();
                    progress.release();
                  }
                }
                return null;
              }));
    }
    progress.acquire(100);
    InstanceSpec leader = ensemble.leader();
    ensemble.kill(leader);
    progress.drainPermits();
    progress.acquire(200);
    writing.set(false);
    for (Future<?> writer : writers) {
      writer.get();
    }
    threads.shutdown();
    ensemble.restart(leader);
    assertThat(agreedIndex())
        .containsExactlyInAnyOrderElementsOf(
            acknowledged.keySet().stream()
                .map(name -> name + " persist 1 by " + acknowledged.get(name))
                .toList());
    assertThat(a.version()).isEqualTo(acknowledged.size());
  }

  private static boolean register(TestRegistry server, String name, String mark) throws Exception {
    try {
      server.services.register("alice", name, List.of("persist", "1", "by", mark)).get();
      return true;
    } catch (ExecutionException e) {
      assertThat(NinepException.from(e)).hasMessageFindingMatch("^(cut off|file already exists)");
      awaitState(server, "ok");
      return false;
    }
  }

  @Test
  void withoutAQuorumReadsGoOnAndWritesAreRefusedUntilItIsBack() throws Exception {
    start(Map.of());
    a.write("new", "stays");
    Fid closed = a.write("new", "goes");
    List<InstanceSpec> majority = List.copyOf(ensemble.all()).subList(0, 2);
    for (InstanceSpec node : majority) {
      ensemble.kill(node);
    }
    try {
      ensemble.awaitNoQuorum();
      awaitState(a, "cut off");
      awaitState(b, "cut off");
      assertThat(a.services.register("alice", "refused", PERSIST)).isCompletedExceptionally();
      assertThatThrownBy(closed::close).hasMessageContaining("no connection to a quorum");
      assertThat(a.text("index")).isEqualTo("stays\ngoes\n");
      assertThat(a.text(".status")).contains("store.state 'cut off: no connection to a quorum'");
    } finally {
      for (InstanceSpec node : majority) {
        ensemble.restart(node);
      }
    }
    awaitState(a, "ok");
    awaitState(b, "ok");
    a.time.pass(1);
    b.write("new", "later");
    b.await(() -> !b.has("goes"));
    assertThat(agreedIndex()).containsExactly("later", "stays");
  }

  @Test
  void whatADeadServerHeldLeavesWithItsSession() throws Exception {
    start(Map.of("session_timeout", SHORT_SESSION));
    StaticServices.parse("db", List.of("service=both", "service=own")).load(a.services, "alice");
    StaticServices.parse("db", List.of("service=both")).load(b.services, "alice");
    a.write("new", "held");
    a.write("new", "kept persist 1");
    a.write("new", "leased lease 30");
    b.await(() -> b.has("leased"));
    links.forEach(Link::cut);
    a.close();
    b.await(() -> !b.has("held") && !b.has("own"));
    assertThat(b.text("index")).isEqualTo("both\nkept persist 1\nleased lease 30\n");
    b.time.pass(30);
    b.await(() -> !b.has("leased"));
  }

  @Test
  void afterItsSessionExpiresAServerRegistersAgainWhatIsStillOpen() throws Exception {
    start(Map.of("session_timeout", SHORT_SESSION));
    Fid open = a.write("new", "open n 1");
    Fid taken = a.write("new", "taken by a");
    Fid closed = a.write("new", "closed");
    Fid changes = a.open(".changes");
    b.await(() -> b.has("closed"));
    links.forEach(link -> link.loseReplyTo("doubtful"));
    CompletableFuture<Ref> doubtful = a.services.register("alice", "doubtful", List.of());
    b.await(() -> b.has("doubtful"));
    links.forEach(Link::cut);
    awaitState(a, "cut off");
    assertThatThrownBy(closed::close).hasMessageContaining("cut off");
    b.await(() -> b.services.catalog().all().size() == 0);
    b.write("new", "taken by b");
    links.forEach(Link::mend);
    awaitState(a, "ok");
    assertThatThrownBy(doubtful::get).hasMessageContaining("may or may not have taken effect");
    write(open, "n 2");
    assertThatThrownBy(() -> write(taken, "n 2"))
        .hasMessageContaining("another has taken its name");
    taken.close();
    assertThatThrownBy(() -> next(changes)).hasMessageContaining("read index again");
    assertThat(agreedIndex()).containsExactly("open n 2", "taken by b");
    open.close();
    assertThat(agreedIndex()).containsExactly("taken by b");
  }

  @Test
  void aWriteWhoseReplyIsLostIsNeitherDoubledNorADuplicate() throws Exception {
    start(Map.of());
    links.forEach(link -> link.loseReplyTo("unanswered"));
    CompletableFuture<Ref> write = a.services.register("alice", "unanswered", PERSIST);
    b.await(() -> b.has("unanswered"));
    b.remove("unanswered");
    links.forEach(Link::cut);
    awaitState(a, "cut off");
    assertThat(write).isNotDone();
    links.forEach(Link::mend);
    write.get();
    assertThat(agreedIndex()).isEmpty();
    assertThat(a.version()).isEqualTo(2);
  }

  @Test
  void aRemovalThatWasDelayedSparesALaterServiceOfTheName() throws Exception {
    start(Map.of());
    Ref first = a.services.register("alice", "reused", PERSIST).get();
    b.await(() -> b.has("reused"));
    links.forEach(link -> link.loseRequest("reused"));
    CompletableFuture<Void> removal = a.services.remove("alice", first);
    awaitState(a, "cut off");
    b.remove("reused");
    b.put("new", "reused persist 2");
    links.forEach(Link::mend);
    assertThatThrownBy(removal::get).hasMessageContaining("another has taken its name");
    assertThat(agreedIndex()).containsExactly("reused persist 2");
  }

  @Test
  void changesOnAnotherServerAreExactOrAnError() throws Exception {
    start(Map.of());
    Fid changes = b.write(".changes", "0");
    Ref ref = a.services.register("alice", "s", List.of("n", "1")).get();
    for (int n = 2; n <= 200; n++) {
      a.services.update("alice", ref, List.of("n", "" + n)).get();
    }
    b.await(() -> b.version() == 200);
    for (int version = 1; version <= 200; version++) {
      try {
        write(changes, "" + (version - 1));
        assertThat(next(changes))
            .startsWith(version + (version == 1 ? " add" : " change") + " s n " + version + "\n");
      } catch (NinepException e) {
        assertThat(e).hasMessageContaining("read index again");
        assertThat(version).as("the last change can always be read").isLessThan(200);
      }
    }
  }
}
