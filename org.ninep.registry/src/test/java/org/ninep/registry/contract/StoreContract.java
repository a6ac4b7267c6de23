package org.ninep.registry.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.ninep.registry.contract.TestRegistry.next;
import static org.ninep.registry.contract.TestRegistry.text;
import static org.ninep.registry.contract.TestRegistry.write;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.client.Fid;
import org.ninep.registry.internal.catalog.CatalogEntry;
import org.ninep.registry.internal.core.Ref;
import org.ninep.registry.internal.core.Services;
import org.ninep.registry.internal.core.StaticServices;
import org.ninep.registry.store.StoreProvider;

/** What a registry does on every store. Each store's module runs these tests. */
public abstract class StoreContract {
  private TestRegistry registry;

  /** Returns the store, which is empty at the start of a test and the same throughout it. */
  protected abstract StoreProvider store();

  @BeforeEach
  void start() throws IOException {
    registry = new TestRegistry(store());
  }

  @AfterEach
  void stop() {
    registry.close();
  }

  private void restart() throws IOException {
    stop();
    start();
  }

  @Test
  void aServiceIsSeenAtOnceAndLeavesWithItsFid() throws IOException {
    Fid fid = registry.write("new", "tcp!h!1 kind web 'a b' ''");
    assertThat(registry.text("index")).isEqualTo("tcp!h!1 kind web 'a b' ''\n");
    write(fid, "kind ftp x 1");
    assertThat(text(registry.write("find", "kind ftp")))
        .isEqualTo("tcp!h!1 kind ftp 'a b' '' x 1\n");
    fid.close();
    assertThat(registry.text("index")).isEmpty();
  }

  @Test
  void eachChangeAddsOneAndIsALineOfChanges() throws IOException {
    Fid changes = registry.open(".changes");
    long v = registry.version();
    Fid fid = registry.write("new", "a x 1");
    write(fid, "persist 1");
    write(fid, "persist 1");
    write(fid, "persist 0");
    fid.close();
    assertThat(next(changes).lines())
        .containsExactly(
            (v + 1) + " add a x 1",
            (v + 2) + " change a x 1 persist 1",
            (v + 3) + " change a x 1 persist 1",
            (v + 4) + " change a x 1 persist 0",
            (v + 5) + " remove a");
    assertThat(next(registry.write(".changes", "" + (v + 4)))).isEqualTo((v + 5) + " remove a\n");
  }

  @Test
  void whatIsKeptOutlivesTheServerAndNothingElseDoes() throws IOException {
    registry.put("new", "z'ü''%🙂' persist 1 note 'n 1'");
    registry.put("new", "leased lease 60");
    registry.put("new", "removed persist 1");
    registry.put("zü'%🙂", "note 2");
    registry.remove("removed");
    registry.write("new", "held a 1");
    write(registry.write("new", "unkept persist 1"), "persist 0");
    write(registry.write("new", "late a 1"), "persist 1");
    StaticServices.parse("db", List.of("service=static persist=1")).load(registry.services, "bob");
    long version = registry.version();
    restart();
    assertThat(registry.text("index").lines())
        .containsExactly("'zü''%🙂' persist 1 note 2", "leased lease 60", "late a 1 persist 1");
    assertThat(registry.as("bob").walk("late").stat().uid()).isEqualTo("alice");
    assertThat(registry.version()).isGreaterThan(version);
    assertThatThrownBy(() -> registry.write(".changes", "" + (version - 1)))
        .hasMessageContaining("read index again");
  }

  @Test
  void aLeaseEndsWhenItsSecondsPassWithoutAWrite() throws Exception {
    registry.put("new", "leased lease 10");
    registry.put("new", "both lease 10 persist 1");
    registry.time.pass(9);
    registry.put("leased", "lease 10");
    registry.time.pass(9);
    registry.put("leased", "still here");
    registry.time.pass(10);
    registry.await(() -> !registry.has("leased"));
    assertThat(registry.text("index")).isEqualTo("both lease 10 persist 1\n");
  }

  @Test
  void aLeaseStartsAgainAfterARestart() throws Exception {
    registry.put("new", "leased lease 10");
    restart();
    registry.time.pass(9);
    assertThat(registry.has("leased")).isTrue();
    registry.time.pass(1);
    registry.await(() -> !registry.has("leased"));
  }

  @Test
  void anOldFidNeverTouchesALaterServiceOfItsName() throws IOException {
    Fid first = registry.write("new", "a n 1");
    long path = first.stat().qid().path();
    registry.remove("a");
    Fid second = registry.write("new", "a n 2");
    assertThat(second.stat().qid().path()).isNotEqualTo(path);
    assertThatThrownBy(() -> write(first, "n 3")).hasMessageContaining("taken its name");
    first.close();
    assertThat(registry.text("a")).isEqualTo("a n 2\n");
  }

  @Test
  void aBackupRestoresServicesWithTheirOwners() throws IOException {
    write(registry.as("bob").open("new", OpenMode.OWRITE), "a persist 1 service s owner o '' _");
    String backup = registry.text(".backup");
    registry.as("bob").walk("a").remove();
    registry.put(".backup", backup);
    restart();
    assertThat(registry.text("index")).isEqualTo("a persist 1 service s owner o '' _\n");
    assertThat(registry.as("alice").walk("a").stat().uid()).isEqualTo("bob");
  }

  @Test
  void concurrentCallsAreExplainedByASequentialModel() throws Exception {
    List<NameHistory> histories = Stream.generate(NameHistory::new).limit(4).toList();
    AtomicLong ticks = new AtomicLong();
    long version = registry.version();
    List<Callable<Boolean>> callers = new ArrayList<>();
    for (int seed = 0; seed < 6; seed++) {
      Random random = new Random(seed);
      callers.add(
          () -> {
            for (int i = 0; i < 200; i++) {
              int name = random.nextInt(histories.size());
              histories.get(name).add(call("n" + name, random, ticks));
            }
            return true;
          });
    }
    ExecutorService threads = Executors.newCachedThreadPool();
    for (Future<Boolean> caller : threads.invokeAll(callers)) {
      caller.get();
    }
    threads.shutdown();
    assertThat(histories).allMatch(NameHistory::isLinearizable);
    long changes = histories.stream().mapToLong(NameHistory::changes).sum();
    assertThat(registry.version() - version).isEqualTo(changes).isGreaterThan(50);
  }

  private NameHistory.Call call(String name, Random random, AtomicLong ticks) throws Exception {
    NameHistory.Kind kind = NameHistory.Kind.values()[random.nextInt(4)];
    long start = ticks.incrementAndGet();
    int value = (int) start;
    List<String> pairs = List.of("value", "" + value, "persist", "" + random.nextInt(2));
    Services services = registry.services;
    CatalogEntry entry = services.catalog().get(name);
    Ref ref = entry == null ? new Ref(name, 0) : Ref.to(entry.stored());
    if (kind == NameHistory.Kind.READ) {
      value = entry == null ? NameHistory.ABSENT : Integer.parseInt(entry.stored().pairs().get(1));
    }
    boolean succeeded = entry != null || kind == NameHistory.Kind.READ;
    try {
      if (kind == NameHistory.Kind.REGISTER) {
        services.register("alice", name, pairs).get();
        succeeded = true;
      } else if (entry != null && kind == NameHistory.Kind.UPDATE) {
        services.update("alice", ref, pairs).get();
      } else if (entry != null && kind == NameHistory.Kind.REMOVE) {
        services.remove("alice", ref).get();
      }
    } catch (ExecutionException e) {
      assertThat(NinepException.from(e)).hasMessageFindingMatch("exist|taken");
      succeeded = false;
    }
    return new NameHistory.Call(kind, value, succeeded, start, ticks.incrementAndGet());
  }
}
