package org.ninep.registry.internal.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.h2.mvstore.MVMap;
import org.h2.mvstore.MVStore;
import org.h2.mvstore.type.StringDataType;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.ninep.protocol.NinepException;
import org.ninep.registry.contract.TestRegistry;
import org.ninep.registry.internal.core.Ref;

class EmbeddedStoreTest {
  private static final List<String> FILES = List.of("ledger", "services.mv");
  private static final List<String> PERSIST = List.of("persist", "1");

  @TempDir Path folder;

  @BeforeEach
  void repair() {
    FaultyDisk.repair();
  }

  private static TestRegistry open(Path folder) throws IOException {
    return new TestRegistry(
        replica -> EmbeddedStore.open(folder, FaultyDisk.SCHEME, 1024, replica));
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
  void aStoreOfFormatOneIsRead() throws IOException {
    for (String file : FILES) {
      Files.copy(getClass().getResourceAsStream("format1/" + file), folder.resolve(file));
    }
    try (TestRegistry registry = open(folder)) {
      assertThat(registry.text("index").lines())
          .containsExactly(
              "tcp!print!515 kind printer persist 1 floor 3",
              "zürich persist 1 'two words' 'it''s' empty ''",
              "leased lease 3600");
      assertThat(registry.open("zürich").stat().uid()).isEqualTo("bob");
      assertThat(registry.version()).isEqualTo(7);
    }
  }

  @Test
  void nothingIsSeenOrAcknowledgedBeforeItsSyncAndWritersShareOne() throws IOException {
    try (TestRegistry registry = open(folder)) {
      List<CompletableFuture<Ref>> writes;
      FaultyDisk.SYNC.lock();
      try {
        writes =
            IntStream.range(0, 32)
                .mapToObj(i -> registry.services.register("a", "s" + i, PERSIST))
                .toList();
        assertThat(registry.services.register("a", "fleeting", List.of())).isCompleted();
        assertThat(registry.text("index")).isEqualTo("fleeting\n");
        assertThat(writes).noneMatch(CompletableFuture::isDone);
      } finally {
        FaultyDisk.SYNC.unlock();
      }
      writes.forEach(CompletableFuture::join);
      assertThat(registry.services.status().get("store.syncs")).isIn("1", "2");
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
    try (TestRegistry registry = new TestRegistry(r -> EmbeddedStore.open(folder, "", 16, r))) {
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
        FaultyDisk.full = true;
        assertThatThrownBy(() -> registry.put("new", "refused persist 1"))
            .hasMessage("cannot write the registry's store: No space left on device")
            .matches(e -> NinepException.from(e).errno() == NinepException.ENOSPC);
        registry.put("new", "fleeting");
        assertThat(registry.has("refused")).isFalse();
        assertThat(registry.text(".status")).contains("No space left");
        FaultyDisk.repair();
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
      FaultyDisk.syncFails = true;
      assertThatThrownBy(() -> registry.remove("a")).hasMessageContaining("Input/output error");
      assertThatThrownBy(() -> registry.put("new", "b persist 1")).hasMessageContaining("cannot");
      FaultyDisk.repair();
      registry.put("new", "c persist 1");
    }
    assertThat(index()).isEqualTo("a persist 1\nc persist 1\n");
  }

  @Test
  void theFileDoesNotGrowWithRewrites() throws IOException {
    try (TestRegistry registry = open(folder)) {
      for (int i = 0; i < 1000; i++) {
        registry.put(i < 50 ? "new" : "s" + i % 50, (i < 50 ? "s" + i : "") + " persist 1 n " + i);
      }
    }
    assertThat(Files.size(folder.resolve("services.mv"))).isLessThan(1 << 20);
    assertThat(index()).hasLineCount(50).contains("s49 persist 1 n 999\n");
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
    try (MVStore store = MVStore.open(folder.resolve("services.mv").toString())) {
      MVMap.Builder<String, String> strings = new MVMap.Builder<>();
      strings.keyType(StringDataType.INSTANCE).valueType(StringDataType.INSTANCE);
      store.openMap("about", strings).put("format", "2");
    }
    assertRefusedAndUntouched("services.mv has format 2, from a newer ninep");
    edit("ledger", line -> line.replace("registry 1", "registry 2"));
    assertRefusedAndUntouched("ledger has format 2, from a newer ninep");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ledger", "services.mv"})
  void aDamagedOrMissingFileIsRefused(String file) throws IOException {
    populate();
    String whole = contents().get(file);
    for (String damaged :
        List.of(
            "",
            "not a store",
            whole.substring(0, whole.length() / 2),
            whole.replace("number 3", "number 8").replace("00005\n", "00004\n"))) {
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

  private static void refuseARemoval(TestRegistry registry) throws IOException {
    registry.put("new", "a persist 1");
    FaultyDisk.syncFails = true;
    assertThatThrownBy(() -> registry.remove("a")).hasMessageContaining("Input/output error");
    FaultyDisk.repair();
  }

  @Test
  void damageAnywhereIsRefusedOrHarmless() throws IOException {
    String index = populate();
    Map<String, String> whole = contents();
    String file = whole.get("services.mv");
    int refusals = 0;
    for (int at = 0; at < file.length(); at += 7) {
      if (file.charAt(at) != 0 && file.charAt(at) != ' ') {
        StringBuilder damaged = new StringBuilder(file);
        damaged.setCharAt(at, (char) (file.charAt(at) ^ 0x55));
        edit("services.mv", text -> damaged.toString());
        try {
          assertThat(index()).isEqualTo(index);
        } catch (NinepException e) {
          assertThat(e).hasMessageContaining("is damaged");
          refusals++;
        }
      }
    }
    assertThat(refusals).isPositive();
  }
}
