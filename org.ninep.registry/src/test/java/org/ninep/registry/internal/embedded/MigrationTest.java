package org.ninep.registry.internal.embedded;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.h2.mvstore.FileStore;
import org.h2.mvstore.MVMap;
import org.h2.mvstore.MVStore;
import org.h2.mvstore.type.StringDataType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.ninep.protocol.NinepException;
import org.ninep.registry.contract.TestRegistry;
import org.ninep.registry.store.Stored;

/** The files in {@code release-1.0.0} are a state folder, its index and its backup, from 1.0.0. */
class MigrationTest {
  private final FaultyDisk disk = new FaultyDisk();

  @TempDir Path folder;

  static String released(String file) throws IOException {
    return new String(releasedBytes(file), UTF_8);
  }

  private static byte[] releasedBytes(String file) throws IOException {
    try (InputStream in = MigrationTest.class.getResourceAsStream("release-1.0.0/" + file)) {
      return in.readAllBytes();
    }
  }

  static void copyRelease(Path folder) throws IOException {
    for (String file : List.of("ledger", "services.mv")) {
      Files.write(folder.resolve(file), releasedBytes(file));
    }
  }

  @Test
  void aFolderOfTheReleaseOpensWholeAndItsFilesAreKeptAside() throws IOException {
    copyRelease(folder);
    for (int run = 0; run < 2; run++) {
      try (TestRegistry registry = disk.open(folder)) {
        assertThat(registry.text("index")).isEqualTo(released("index"));
        assertThat(registry.text(".backup")).isEqualTo(released("backup"));
        assertThat(registry.version()).isEqualTo(68 + run);
      }
    }
    assertThat(folder.toFile().list()).containsOnly("ledger", "services.log", "format1");
    assertThat(folder.resolve("ledger")).content().startsWith("ninep-registry 2 ");
    for (String file : List.of("ledger", "services.mv")) {
      assertThat(folder.resolve("format1").resolve(file)).hasBinaryContent(releasedBytes(file));
    }
  }

  @Test
  void aBackupOfTheReleaseIsImportedWhole() throws IOException {
    try (TestRegistry registry = disk.open(folder)) {
      registry.put(".backup", released("backup"));
    }
    try (TestRegistry registry = disk.open(folder)) {
      assertThat(registry.text("index"))
          .isEqualTo(released("index").replace("leased lease 3600\n", ""));
      assertThat(registry.open("zürich").stat().uid()).isEqualTo("bob");
    }
  }

  @Test
  void aFolderThatNeverKeptAServiceKeepsItsVersion() throws IOException {
    String numbers = "%019d %019d".formatted(41, 0);
    Files.writeString(folder.resolve("ledger"), "ninep-registry 1 " + Ledger.seal(numbers) + "\n");
    try (TestRegistry registry = disk.open(folder)) {
      assertThat(registry.version()).isEqualTo(42);
    }
    assertThat(folder.resolve("ledger")).content().startsWith("ninep-registry 2 ");
  }

  @Test
  void aFullDiskStopsTheMigrationAndLosesNothing() throws IOException {
    copyRelease(folder);
    disk.full = true;
    assertThatThrownBy(() -> disk.open(folder)).hasMessage(folder + ": No space left on device");
    assertThat(folder.resolve("ledger")).hasBinaryContent(releasedBytes("ledger"));
    disk.repair();
    try (TestRegistry registry = disk.open(folder)) {
      assertThat(registry.text("index")).isEqualTo(released("index"));
    }
  }

  @Test
  void aDamagedFolderIsRefusedAndLeftAsItWas() throws IOException {
    copyRelease(folder);
    Path file = folder.resolve("services.mv");
    String whole = Files.readString(file, ISO_8859_1);
    for (String damaged :
        List.of("", "junk", whole.substring(0, 3 * 4096), whole.replace("floor 3", "floor 8"))) {
      Files.writeString(file, damaged, ISO_8859_1);
      assertThatThrownBy(() -> disk.open(folder)).hasMessageStartingWith(file + " is damaged");
      assertThat(folder.toFile().list()).containsOnly("ledger", "services.mv");
      assertThat(folder.resolve("ledger")).hasBinaryContent(releasedBytes("ledger"));
    }
    Files.delete(file);
    assertThatThrownBy(() -> disk.open(folder)).hasMessageContaining("it is missing");
  }

  @Test
  void damageAnywhereIsRefusedOrHarmless() throws IOException {
    byte[] whole = releasedBytes("services.mv");
    Path file = Files.write(folder.resolve("services.mv"), whole);
    long commit = Long.parseLong(released("ledger").strip().split(" ", -1)[4]);
    List<Stored> services = Format1.read(file, commit);
    Random random = new Random(1);
    int refusals = 0;
    for (int i = 0; i < 400; i++) {
      byte[] damaged = whole.clone();
      damaged[random.nextInt(whole.length)] ^= (byte) (1 + random.nextInt(255));
      try {
        assertThat(Format1.read(Files.write(file, damaged), commit)).isEqualTo(services);
      } catch (NinepException e) {
        assertThat(e).hasMessageContaining("is damaged");
        refusals++;
      }
    }
    assertThat(refusals).isPositive();
  }

  /** Has H2 write as 1.0.0 did, and tears each commit. The ledger knows of none of them. */
  @Test
  void whatACrashLeftOfFormatOneIsRecovered() throws IOException {
    Random random = new Random(1);
    Path file = folder.resolve("services.mv");
    Path left = folder.resolve("left.mv");
    int lostByH2 = 0;
    try (MVStore store = h2(file).open()) {
      store.setRetentionTime(0);
      Map<String, String> services = map(store, "services");
      commit(store, 0);
      for (int commit = 1; commit <= 150; commit++) {
        Map<String, String> before = new TreeMap<>(services);
        byte[] synced = Files.readAllBytes(file);
        String name = "s" + random.nextInt(60);
        String note = commit + "x".repeat(List.of(0, 50, 200, 12_000).get(random.nextInt(4)));
        Stored service = new Stored(name, 1, 1, 1, Stored.Lifetime.KEPT, "a", List.of("n", note));
        if (services.put(name, Ledger.seal(service.encode())) != null && random.nextInt(3) == 0) {
          services.remove(name);
        }
        commit(store, commit);
        Files.write(left, new CutDisk.Contents(synced, Files.readAllBytes(file)).cut(random, 4096));
        List<Map<String, String>> allowed = List.of(before, new TreeMap<>(services));
        Map<String, String> found =
            Format1.read(left, 0).stream()
                .collect(Collectors.toMap(Stored::name, each -> Ledger.seal(each.encode())));
        assertThat(allowed.contains(found)).as("commit %d is recovered", commit).isTrue();
        lostByH2 += h2Reads(left, allowed) ? 0 : 1;
      }
    }
    assertThat(lostByH2).as("cuts that needed recovery").isPositive();
  }

  /** H2 numbers its commits in 26 bits, which are the top ones of each page's position. */
  @ParameterizedTest
  @ValueSource(ints = {1 << 22, 1 << 25, 1 << 26})
  void aFolderOfManyMillionsOfCommitsIsRead(int commits) throws Exception {
    Path file = folder.resolve("services.mv");
    List<Stored> services = new ArrayList<>();
    try (MVStore store = h2(file).open()) {
      skipTo(store, commits - 5);
      for (int commit = 1; commit <= 10; commit++) {
        Stored service = new Stored("s" + commit, 1, 1, 1, Stored.Lifetime.KEPT, "a", List.of());
        services.add(service);
        map(store, "services").put(service.name(), Ledger.seal(service.encode()));
        commit(store, commit);
        Path copy = Files.write(folder.resolve("left.mv"), Files.readAllBytes(file));
        assertThat(Format1.read(copy, commit)).containsExactlyInAnyOrderElementsOf(services);
      }
    }
  }

  /** H2 looks up the chunk of the last number, so one stands in for that during a commit. */
  @SuppressWarnings("unchecked")
  private static void skipTo(MVStore store, int chunk) throws ReflectiveOperationException {
    commit(store, 0);
    Field counter = FileStore.class.getDeclaredField("lastChunkId");
    Field table = FileStore.class.getDeclaredField("chunks");
    AccessibleObject.setAccessible(new Field[] {counter, table}, true);
    Map<Integer, Object> chunks = (Map<Integer, Object>) table.get(store.getFileStore());
    chunks.put(chunk, chunks.get(counter.getInt(store.getFileStore())));
    counter.setInt(store.getFileStore(), chunk);
    commit(store, 0);
    chunks.remove(chunk);
  }

  private static boolean h2Reads(Path file, List<Map<String, String>> allowed) throws IOException {
    // A file that H2 fails to open stays locked, so it gets a copy that is deleted.
    Path copy = Files.copy(file, file.resolveSibling("copy.mv"));
    try (MVStore store = h2(copy).readOnly().open()) {
      return allowed.contains(new TreeMap<>(map(store, "services")));
    } catch (RuntimeException | AssertionError e) {
      return false;
    } finally {
      Files.delete(copy);
    }
  }

  private static MVStore.Builder h2(Path file) {
    return new MVStore.Builder().fileName(file.toString()).autoCommitDisabled();
  }

  private static void commit(MVStore store, int number) {
    map(store, "about").put("commit", "" + number);
    map(store, "about").put("count", "" + map(store, "services").size());
    store.commit();
  }

  private static Map<String, String> map(MVStore store, String name) {
    MVMap.Builder<String, String> strings = new MVMap.Builder<>();
    return store.openMap(
        name, strings.keyType(StringDataType.INSTANCE).valueType(StringDataType.INSTANCE));
  }
}
