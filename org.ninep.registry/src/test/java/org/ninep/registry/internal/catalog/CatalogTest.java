package org.ninep.registry.internal.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.ninep.registry.store.Stored;

class CatalogTest {
  private static Stored service(String name, List<String> pairs) {
    return new Stored(name, 0, 1, 0, Stored.Lifetime.HELD, "alice", pairs);
  }

  private static Catalog catalog(int services, long snapshotBytes) {
    Catalog catalog = new Catalog();
    catalog.limit(1 << 20, snapshotBytes);
    for (int i = 0; i < services; i++) {
      catalog.change("s" + i, service("s" + i, List.of("kind", "web", "id", "" + i)));
    }
    return catalog;
  }

  private static List<CatalogEntry> list(Entries entries) {
    return Stream.iterate(entries.from(0), Objects::nonNull, e -> entries.from(e.id() + 1))
        .toList();
  }

  @Property(seed = "1", tries = 200)
  void entriesAreASortedMapThatNeverChanges(@ForAll long seed) {
    Random random = new Random(seed);
    TreeMap<Long, CatalogEntry> model = new TreeMap<>();
    Entries entries = Entries.none();
    for (int i = 0; i < 200; i++) {
      Entries before = entries;
      List<CatalogEntry> listed = List.copyOf(model.values());
      long id = (long) random.nextInt(4) << random.nextInt(46) | random.nextInt(70);
      assertThat(entries.from(id))
          .isSameAs(model.get(Objects.requireNonNullElse(model.ceilingKey(id), -1L)));
      if (random.nextInt(3) > 0) {
        model.put(id, new CatalogEntry(id, 0, service("s", List.of()), new Index()));
        entries = entries.with(model.get(id));
      } else {
        id = random.nextBoolean() ? Objects.requireNonNullElse(model.floorKey(id), id) : id;
        model.remove(id);
        entries = entries.without(id);
      }
      assertThat(entries.size()).isEqualTo(model.size());
      assertThat(list(before)).isEqualTo(listed);
    }
  }

  @Property(seed = "2", tries = 100)
  void findAgreesWithLookingAtEveryService(@ForAll long seed) {
    Random random = new Random(seed);
    Catalog catalog = catalog(0, 1 << 20);
    Map<String, Map<String, String>> model = new LinkedHashMap<>();
    for (int i = 0; i < 100; i++) {
      String name = "s" + random.nextInt(12);
      if (model.containsKey(name) && random.nextInt(3) == 0) {
        model.remove(name);
        catalog.change(name, null);
      } else {
        model.put(name, Pairs.toMap(pairs(random)));
        catalog.change(name, service(name, Pairs.of(model.get(name))));
      }
      List<String> query = pairs(random);
      Filter filter = new Filter(query);
      assertThat(
              list(catalog.candidates(filter)).stream()
                  .filter(filter::matches)
                  .map(e -> e.stored().name()))
          .containsExactlyElementsOf(
              model.keySet().stream().filter(key -> hasAll(model.get(key), query)).toList());
    }
  }

  private static List<String> pairs(Random random) {
    List<String> pairs = new ArrayList<>();
    for (int n = random.nextInt(4); n > 0; n--) {
      pairs.add(List.of("a", "b", "*").get(random.nextInt(3)));
      pairs.add(List.of("1", "", "*").get(random.nextInt(3)));
    }
    return pairs;
  }

  private static boolean hasAll(Map<String, String> service, List<String> query) {
    return IntStream.range(0, query.size() / 2)
        .allMatch(
            i -> {
              String value = service.get(query.get(2 * i));
              return value != null && List.of(value, "*").contains(query.get(2 * i + 1));
            });
  }

  @Test
  void aWordThatServicesShareIsCountedOnceAndGoesWithTheLastOfThem() {
    Catalog catalog = catalog(0, 1 << 20);
    for (String name : List.of("a", "b", "a")) {
      catalog.change(name, service(name, List.of("note", "x".repeat(10_000))));
      assertThat(catalog.bytes()).isBetween(10_000L, 11_000L);
    }
    assertThat(catalog.get("a").stored().pairs().get(1))
        .isSameAs(catalog.get("b").stored().pairs().get(1));
    catalog.change("a", service("a", List.of("note", "short")));
    catalog.change("b", null);
    assertThat(catalog.bytes()).isEqualTo(CatalogEntry.cost(catalog.get("a").stored()));
    catalog.change("a", null);
    assertThat(catalog.bytes()).isZero();
  }

  @Test
  void findStartsFromTheRarestPair() {
    Catalog catalog = catalog(1000, 1 << 20);
    catalog.change("x", service("x", List.of("kind", "web", "gpu", "2")));
    assertThat(catalog.candidates(new Filter(List.of("kind", "web", "id", "7"))).size()).isOne();
    assertThat(catalog.candidates(new Filter(List.of("kind", "*", "gpu", "*"))).size()).isOne();
    assertThat(catalog.candidates(new Filter(List.of("kind", "web", "no", "*"))).size()).isZero();
  }

  @Test
  void snapshotsOfALargeCatalogShareItWhateverComesAndGoesAfterThem() throws IOException {
    Catalog catalog = catalog(5000, 100_000);
    List<Snapshot> snapshots =
        Stream.generate(() -> catalog.snapshot(Filter.ALL)).limit(100).toList();
    for (int i = 0; i < 5000; i++) {
      catalog.change("churn", i % 2 == 0 ? service("churn", List.of()) : null);
    }
    for (Snapshot snapshot : snapshots) {
      assertThat(snapshot.candidates().size()).isEqualTo(5000);
      snapshot.close();
    }
    assertThat(catalog.status()).containsEntry("snapshots", 0).containsEntry("snapshots.bytes", 0L);
  }

  @Test
  void theStalestSnapshotsAreTakenAwayWhenTheyKeepTooMuchAlive() throws IOException {
    Catalog catalog = catalog(200, 100_000);
    Snapshot stale = catalog.snapshot(Filter.ALL);
    Snapshot brief = catalog.snapshot(Filter.ALL);
    IntStream.range(0, 100).forEach(i -> catalog.change("s" + i, null));
    brief.close();
    Snapshot fresh = catalog.snapshot(Filter.ALL);
    IntStream.range(100, 200).forEach(i -> catalog.change("s" + i, null));
    assertThatThrownBy(stale::candidates).hasMessageContaining("100000 bytes in snapshots");
    assertThat(fresh.candidates().size()).isEqualTo(100);
  }

  @Test
  void hugeFiltersPushOutEachOtherAndNotTheSnapshotsOfOthers() throws IOException {
    Catalog catalog = catalog(10, 100_000);
    Snapshot modest = catalog.snapshot(Filter.ALL);
    Filter huge = new Filter(List.of("a", "x".repeat(40_000)));
    List<Snapshot> flood = Stream.generate(() -> catalog.snapshot(huge)).limit(9).toList();
    assertThatThrownBy(flood.get(0)::candidates).hasMessageContaining("max.snapshots");
    assertThat(flood.get(0).filter).isNull();
    assertThat(modest.candidates().size()).isEqualTo(10);
  }

  @Test
  void aFloodOfSnapshotsSparesOneThatIsBeingRead() throws IOException {
    Catalog catalog = catalog(10, 100_000);
    Snapshot read = catalog.snapshot(Filter.ALL);
    for (int i = 0; i < 1000; i++) {
      catalog.snapshot(Filter.ALL);
      assertThat(read.candidates().size()).isEqualTo(10);
    }
    assertThat((long) catalog.status().get("snapshots.bytes")).isLessThanOrEqualTo(100_000);
  }
}
