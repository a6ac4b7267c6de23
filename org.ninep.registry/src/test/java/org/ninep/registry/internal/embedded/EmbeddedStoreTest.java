package org.ninep.registry.internal.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.ninep.protocol.NinepException;
import org.ninep.registry.contract.TestRegistry;
import org.ninep.registry.internal.core.Ref;

class EmbeddedStoreTest {
  private static final List<String> FILES = List.of("ledger", "services.log");
  private static final List<String> PERSIST = List.of("persist", "1");

  private final FaultyDisk disk = new FaultyDisk();

  @TempDir Path folder;

  private TestRegistry open(Path folder) throws IOException {
    return disk.open(folder);
  }

  private String index() throws IOException {
    try (TestRegistry registry = open(folder)) {
      return registry.text("index");
    }
  }

  private String populate() throws IOException {
    try (TestRegistry registry = open(folder)) {
      for (int i = 0; i < 5; i++) {
        registry.put("new", "service" + i + " persist 1 note 'number " + i + "'");
      }
      return registry.text("index");
    }
  }

  private Map<String, String> contents() throws IOException {
    Map<String, String> contents = new HashMap<>();
    for (File file : folder.toFile().listFiles()) {
      contents.put(file.getName(), Files.readString(file.toPath(), StandardCharsets.ISO_8859_1));
    }
    return contents;
  }

  private void edit(String file, UnaryOperator<String> change) throws IOException {
    Files.writeString(
        folder.resolve(file), change.apply(contents().get(file)), StandardCharsets.ISO_8859_1);
  }

  private void assertRefusedAndUntouched(String cause) throws IOException {
    Map<String, String> before = contents();
    assertThatThrownBy(() -> open(folder))
        .isInstanceOf(NinepException.class)
        .hasMessageContainingAll(folder.toString(), cause)
        .hasMessageNotContaining("\n");
    assertThat(contents()).isEqualTo(before);
  }

  @Test
  void anAttributeThatIsTakenAwayStaysAway() throws IOException {
    try (TestRegistry registry = open(folder)) {
      Ref ref = registry.services.register("a", "s", List.of("persist", "1", "x", "y")).join();
      registry.services.unset("a", ref, "x").join();
    }
    assertThat(index()).isEqualTo("s persist 1\n");
  }

  @Test
  void nothingIsSeenOrAcknowledgedBeforeItsSyncAndWritersShareOne() throws IOException {
    try (TestRegistry registry = open(folder)) {
      List<CompletableFuture<Ref>> writes;
      disk.syncing.lock();
      try {
        writes =
            IntStream.range(0, 32)
                .mapToObj(i -> registry.services.register("a", "s" + i, PERSIST))
                .toList();
        assertThat(registry.services.register("a", "fleeting", List.of())).isCompleted();
        assertThat(registry.text("index")).isEqualTo("fleeting\n");
        assertThat(writes).noneMatch(CompletableFuture::isDone);
      } finally {
        disk.syncing.unlock();
      }
      writes.forEach(CompletableFuture::join);
      assertThat(registry.services.status().get("store.syncs")).isIn("1", "2");
    }
  }

  @Test
  void thePathToANewFolderIsOnDiskBeforeAWriteIsAcknowledged() throws IOException {
    List<Path> synced = new CopyOnWriteArrayList<>();
    FaultyDisk watched =
        new FaultyDisk() {
          @Override
          void syncNames(Path names) throws IOException {
            synced.add(names);
            if (names.equals(folder.getParent())) {
              throw new AccessDeniedException(names.toString());
            }
          }
        };
    Path state = Files.createDirectories(folder.resolve("home/state"));
    try (TestRegistry registry = watched.open(state.resolve("registry"))) {
      registry.put("new", "a persist 1");
      assertThat(synced).contains(folder, state.getParent(), state, state.resolve("registry"));
    }
  }

  @Test
  void aRegistryThatKeepsNothingHasOnlyALedger() throws IOException {
    try (TestRegistry registry = open(folder)) {
      registry.put("new", "fleeting");
    }
    assertThat(contents()).containsOnlyKeys("ledger");
  }

  @Test
  void theLedgerIsAlwaysAheadOfTheVersion() throws IOException {
    EmbeddedStore.Pace pace = new EmbeddedStore.Pace(16, 0, 20);
    try (TestRegistry registry = new TestRegistry(r -> EmbeddedStore.open(folder, disk, pace, r))) {
      for (int i = 0; i < 100; i++) {
        registry.services.register("a", "s" + i, List.of()).join();
        long reserved = Long.parseLong(contents().get("ledger").split(" ", -1)[3]);
        assertThat(reserved).isGreaterThanOrEqualTo(registry.version());
      }
    }
  }

  @Test
  void aFullDiskIsAnErrorToTheWriterAndTheRegistryGoesOn() throws IOException {
    try (TestRegistry registry = open(folder)) {
      for (String name : List.of("first", "second")) {
        disk.full = true;
        assertThatThrownBy(() -> registry.put("new", "refused persist 1"))
            .hasMessage(
                "cannot write the registry's store: " + folder + ": No space left on device")
            .matches(e -> NinepException.from(e).errno() == NinepException.ENOSPC);
        registry.put("new", "fleeting");
        assertThat(registry.has("refused")).isFalse();
        assertThat(registry.text(".status")).contains("No space left", "store.writable false");
        disk.repair();
        registry.put("new", name + " persist 1");
        assertThat(registry.text(".status")).contains("store.state ok");
      }
    }
    assertThat(index()).isEqualTo("first persist 1\nsecond persist 1\n");
  }

  @Test
  void aWriteWhoseSyncFailedIsUndoneByTheNextCommit() throws IOException {
    try (TestRegistry registry = open(folder)) {
      registry.put("new", "a persist 1");
      disk.syncFails = true;
      assertThatThrownBy(() -> registry.remove("a")).hasMessageContaining("Input/output error");
      assertThatThrownBy(() -> registry.put("new", "b persist 1")).hasMessageContaining("cannot");
      disk.repair();
      registry.put("new", "c persist 1");
    }
    assertThat(index()).isEqualTo("a persist 1\nc persist 1\n");
  }

  @Test
  void theFileDoesNotGrowWithRewrites() throws IOException {
    try (TestRegistry registry = open(folder)) {
      for (int i = 0; i < 2000; i++) {
        registry.put(i < 50 ? "new" : "s" + i % 50, (i < 50 ? "s" + i : "") + " persist 1 n " + i);
      }
    }
    assertThat(Files.size(folder.resolve("services.log"))).isLessThan(80 << 10);
    assertThat(index()).hasLineCount(50).contains("s49 persist 1 n 1999\n");
  }

  @Test
  void aStoreIsWholeAfterAnyCommit() throws IOException {
    Random random = new Random(3);
    String index = "";
    for (int run = 0; run < 40; run++) {
      try (TestRegistry registry = open(folder)) {
        assertThat(registry.text("index")).isEqualTo(index);
        for (int i = random.nextInt(60); i >= 0; i--) {
          String name = "s" + random.nextInt(200);
          String note = " note x" + "x".repeat(random.nextInt(1 << random.nextInt(14)));
          if (!registry.has(name)) {
            registry.put("new", name + " persist 1" + note);
          } else if (random.nextBoolean()) {
            registry.put(name, note);
          } else {
            registry.remove(name);
          }
        }
        index = registry.text("index");
      }
    }
  }

  @Test
  void aHeldStoreIsRefused() throws IOException {
    populate();
    try (TestRegistry holder = open(folder)) {
      assertRefusedAndUntouched("in use");
      holder.put("new", "still persist 1");
    }
  }

  @Test
  void aNewerStoreIsRefused() throws IOException {
    populate();
    edit("services.log", log -> log.replace("registry-log 2", "registry-log 3"));
    assertRefusedAndUntouched("services.log has format 3, from a newer ninep");
    edit("ledger", line -> line.replace("registry 2", "registry 3"));
    assertRefusedAndUntouched("ledger has format 3, from a newer ninep");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ledger", "services.log"})
  void aDamagedOrMissingFileIsRefused(String file) throws IOException {
    populate();
    String whole = contents().get(file);
    for (String damaged :
        List.of(
            "",
            "not a store",
            whole.substring(0, whole.trim().length() - 10),
            whole.replace("number 3", "number 8").replace("00007\n", "00004\n"))) {
      edit(file, text -> damaged);
      assertRefusedAndUntouched("is damaged");
    }
    Files.delete(folder.resolve(file));
    assertRefusedAndUntouched("is damaged");
  }

  @Test
  void aWriteWhoseSyncFailedIsUndoneAtTheClose() throws IOException {
    try (TestRegistry registry = open(folder)) {
      refuseARemoval(registry);
    }
    assertThat(index()).isEqualTo("a persist 1\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a", ".backup"})
  void aWriteThatAltersNothingIsStoredAfterAFailedSync(String rewritten, @TempDir Path crashed)
      throws IOException {
    try (TestRegistry registry = open(folder)) {
      refuseARemoval(registry);
      registry.put(rewritten, rewritten.equals("a") ? "persist 1" : registry.text(".backup"));
      for (String file : FILES) {
        Files.copy(folder.resolve(file), crashed.resolve(file));
      }
    }
    try (TestRegistry registry = open(crashed)) {
      assertThat(registry.text("index")).isEqualTo("a persist 1\n");
    }
  }

  private void refuseARemoval(TestRegistry registry) throws IOException {
    registry.put("new", "a persist 1");
    disk.syncFails = true;
    assertThatThrownBy(() -> registry.remove("a")).hasMessageContaining("Input/output error");
    disk.repair();
  }

  @Test
  void damageAnywhereIsRefused() throws IOException {
    populate();
    String log = contents().get("services.log");
    for (int at = 0; at < log.trim().length(); at++) {
      spoil(log, at);
      assertThatThrownBy(() -> open(folder)).hasMessageFindingMatch("is damaged|a newer ninep");
    }
  }

  @Test
  void damageBeforeTheLastCommitIsRefusedEvenIfTheLedgerIsBehind() throws IOException {
    index();
    String early = contents().get("ledger");
    populate();
    edit("ledger", line -> early);
    String log = contents().get("services.log");
    for (int at = log.indexOf('\n'); at < log.indexOf("number 3"); at += 3) {
      spoil(log, at);
      assertRefusedAndUntouched("is damaged");
    }
  }

  @Test
  void aStartBringsTheLedgerUpToTheLastCommit() throws IOException {
    index();
    String early = contents().get("ledger");
    populate();
    edit("ledger", line -> early);
    index();
    edit("services.log", log -> log.replace("number 4", "number 9"));
    assertRefusedAndUntouched("is damaged");
  }

  private void spoil(String log, int at) throws IOException {
    StringBuilder damaged = new StringBuilder(log);
    damaged.setCharAt(at, (char) (log.charAt(at) ^ 0x55));
    edit("services.log", text -> damaged.toString());
  }

  @Test
  void theStatusSaysWhenTheDiskWorksAgainThoughNobodyWrites() throws Exception {
    try (TestRegistry registry = open(folder)) {
      registry.put("new", "a persist 1");
      assertThat(registry.text(".status")).containsPattern("store.sync.seconds \\d+\\.\\d{6}\n");
      disk.full = true;
      assertThatThrownBy(() -> registry.put("new", "b persist 1")).hasMessageContaining("No space");
      disk.repair();
      while (!registry.text(".status").contains("store.writable true")) {
        Thread.sleep(10);
      }
    }
    assertThat(index()).isEqualTo("a persist 1\n");
  }

  @Test
  void aCompactionThatFailsLeavesTheLogInUse() throws IOException {
    try (TestRegistry registry = open(folder)) {
      registry.put("new", "a persist 1");
      Files.createDirectory(folder.resolve("services.log.new"));
      for (int i = 0; i < 20; i++) {
        registry.put("a", "note " + "x".repeat(2000) + i);
      }
    }
    assertThat(index()).endsWith("x19\n");
  }

  @Test
  void aSnapshotOfManyCommitsKeepsEveryServiceAndTheirOrder() throws IOException {
    String index;
    try (TestRegistry registry = open(folder)) {
      for (int i = 300; i > 0; i--) {
        registry.put("new", "s" + i + " persist 1 note " + "é".repeat(3000));
      }
      index = registry.text("index");
    }
    assertThat(index().equals(index)).isTrue();
  }

  @Test
  void anUnusableFolderIsNamed() throws IOException {
    Path file = Files.writeString(folder.resolve("file"), "");
    assertThatThrownBy(() -> open(file)).hasMessageStartingWith(file + ": ");
    Path ledger = Files.createDirectory(folder.resolve("ledger"));
    assertThatThrownBy(() -> open(folder)).hasMessage(ledger + ": Is a directory");
  }
}
