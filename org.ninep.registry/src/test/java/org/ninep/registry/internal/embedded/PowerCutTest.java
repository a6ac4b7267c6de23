package org.ninep.registry.internal.embedded;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.ninep.registry.contract.TestRegistry;

/** Cuts the power at every sync that the store makes, and starts a registry on what is left. */
class PowerCutTest {
  private final Random random = new Random(Long.getLong("ninep.seed", 1));
  private final Map<String, String> services = new TreeMap<>();
  private final List<Cut> cuts = new CopyOnWriteArrayList<>();

  /** The index as acknowledged, and as it will be after the write that is under way. */
  private volatile List<List<String>> allowed = List.of(List.of());

  private volatile long version;
  private int folders;

  @TempDir Path root;

  private record Cut(CutDisk.Moment moment, List<List<String>> allowed, long version) {}

  @Test
  void everyAcknowledgedWriteOutlivesACutAtAnyMoment() throws IOException {
    Path folder = newFolder();
    CutDisk disk = record(folder);
    for (int run = 0; run < 3; run++) {
      try (TestRegistry registry = disk.open(folder)) {
        change(registry, 50);
      }
    }
    assertThat(cuts)
        .as("cuts inside a compaction")
        .filteredOn(cut -> cut.moment.now().containsKey(Path.of("services.log.new")))
        .hasSizeGreaterThan(3);
    for (Cut cut : cuts) {
      restart(cut, new FaultyDisk(), leave(cut)).close();
    }
  }

  @Test
  void aStoreThatWasCutCanBeCutAgain() throws IOException {
    Path folder = newFolder();
    Cut cut = new Cut(null, allowed, 0);
    for (int round = 0; round < 40; round++) {
      cuts.clear();
      try (TestRegistry registry = restart(cut, record(folder), folder)) {
        services.clear();
        index(registry).forEach(line -> services.put(line.split(" ", 2)[0], line));
        allowed = List.of(index(registry));
        change(registry, 3);
      }
      cut = cuts.get(random.nextInt(cuts.size()));
      allowed = cut.allowed;
      version = cut.version;
      folder = leave(cut);
    }
  }

  @Test
  void aMigrationThatIsCutIsFinishedByTheNextStart() throws IOException {
    Path folder = newFolder();
    MigrationTest.copyRelease(folder);
    allowed = List.of(MigrationTest.released("index").lines().sorted().toList());
    record(folder).open(folder).close();
    assertThat(cuts).hasSizeGreaterThan(6);
    for (Cut cut : cuts) {
      for (int i = 0; i < 6; i++) {
        Path left = leave(cut);
        restart(cut, new FaultyDisk(), left).close();
        assertThat(left.resolve("services.mv")).doesNotExist();
        assertThat(left.resolve("format1/ledger")).hasContent(MigrationTest.released("ledger"));
      }
    }
  }

  private CutDisk record(Path folder) throws IOException {
    return new CutDisk(folder, moment -> cuts.add(new Cut(moment, allowed, version)));
  }

  private void change(TestRegistry registry, int writes) throws IOException {
    for (int i = 0; i < writes; i++) {
      String name = "s" + random.nextInt(12);
      String note =
          "note n" + random.nextInt() + "x".repeat(random.nextInt(1 << random.nextInt(13)));
      List<String> before = services.values().stream().sorted().toList();
      boolean exists = services.put(name, name + " persist 1 " + note) != null;
      boolean remove = exists && random.nextInt(3) == 0;
      if (remove) {
        services.remove(name);
      }
      List<String> after = services.values().stream().sorted().toList();
      allowed = List.of(before, after);
      if (remove) {
        registry.remove(name);
      } else {
        registry.put(exists ? name : "new", exists ? note : services.get(name));
      }
      allowed = List.of(after);
      version = registry.version();
    }
  }

  private Path leave(Cut cut) throws IOException {
    Path left = newFolder();
    cut.moment.cut(random, left);
    return left;
  }

  private static TestRegistry restart(Cut cut, FaultyDisk disk, Path left) throws IOException {
    TestRegistry registry = disk.open(left);
    assertThat(cut.allowed).contains(index(registry));
    assertThat(registry.version()).isGreaterThanOrEqualTo(cut.version);
    return registry;
  }

  private static List<String> index(TestRegistry registry) throws IOException {
    return registry.text("index").lines().sorted().toList();
  }

  private Path newFolder() throws IOException {
    return Files.createDirectory(root.resolve("f" + folders++));
  }
}
