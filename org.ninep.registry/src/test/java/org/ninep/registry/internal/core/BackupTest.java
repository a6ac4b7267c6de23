package org.ninep.registry.internal.core;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.ninep.registry.Service;
import org.ninep.registry.contract.ManualScheduler;
import org.ninep.registry.contract.TestRegistry;
import org.ninep.registry.internal.catalog.Pairs;
import org.ninep.registry.store.Stored;

class BackupTest {
  private static Services registry() throws IOException {
    return new Services(
        new MemoryStore(), TestRegistry.LIMITS, InstantSource.system(), new ManualScheduler());
  }

  private static void restore(Services services, String text) throws IOException {
    parse(text, services.limits()).importInto(services).join();
  }

  static Backup parse(String text, Limits limits) throws IOException {
    BackupParser parser = new BackupParser("f", limits);
    parser.add(text.getBytes(UTF_8));
    return parser.finish();
  }

  @Provide
  Arbitrary<List<String>> words() {
    Arbitrary<String> odd =
        Arbitraries.strings().withChars("_a'\"=# \t\032\u00a0\ufeff\ufffd\u0085é").ofMaxLength(4);
    return Arbitraries.oneOf(odd, Arbitraries.of("service", "owner", "ninep-registry-backup"))
        .list()
        .ofMaxSize(12)
        .map(words -> words.subList(0, words.size() / 2 * 2));
  }

  @Property(seed = "9", tries = 300)
  void anyDescriptionComesBackAsItWas(@ForAll("words") List<String> words) throws IOException {
    Services from = registry();
    from.register("al ice", "a='#", Pairs.merge(words, List.of("persist", "1"))).join();
    Stored saved = from.catalog().get("a='#").stored();
    Services to = registry();
    restore(to, Backup.HEADER + Backup.text(saved));
    Stored restored = to.catalog().get("a='#").stored();
    assertThat(restored.pairs()).isEqualTo(saved.pairs());
    assertThat(restored.owner()).isEqualTo("al ice");
    assertThat(Stored.decode(saved.encode())).isEqualTo(saved);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "service=b persist=1 | f:3: expected service=NAME owner=USER",
        "service=b owner=o x='y | f:3: unclosed quote",
        "service=b owner=o | f:3: service \"b\" lacks persist=1",
        "service=index owner=o persist=1 | f:3: bad service name",
        "service=a owner=o persist=1 | f:3: service \"a\" is listed twice",
        "service=held owner=o persist=1 | f:3: \"held\" is in use",
      })
  void oneBadLineImportsNothing(String line, String error) throws IOException {
    Services services = registry();
    services.register("alice", "held", List.of()).join();
    String text = Backup.HEADER + "service=a owner=o persist=1\n" + line;
    assertThatThrownBy(() -> restore(services, text)).hasMessageStartingWith(error);
    assertThat(services.catalog().version()).isEqualTo(1);
  }

  @Test
  void otherFormatsAreRefused() {
    assertThatThrownBy(() -> restore(registry(), "service=a")).hasMessageContaining("not a backup");
    assertThatThrownBy(() -> restore(registry(), "# x\nninep-registry-backup=2"))
        .hasMessageStartingWith("f:2: the backup has format \"2\"");
  }

  @Test
  void anImportThatDoesNotFitImportsNothing() throws IOException {
    Services services = registry();
    services.limit(new Limits(1, 1, 255, 255, 1 << 20, 1 << 20, 1 << 20, 0));
    String text = Backup.HEADER + "service=a owner=o persist=1\nservice=b owner=p persist=1\n";
    assertThatThrownBy(() -> restore(services, text)).hasMessageContaining("max.services");
    assertThat(services.catalog().version()).isZero();
  }

  @Test
  void aTextThatWouldFillTheHeapIsRefusedAsItIsRead() throws IOException {
    Services services = registry();
    services.limit(new Limits(9, 9, 255, 255, 10_000, 1 << 20, 1 << 20, 0));
    String start = Backup.HEADER + "service=a owner=o\n";
    assertThatThrownBy(() -> restore(services, start + " a\n".repeat(1000)))
        .hasMessageMatching("f:\\d+: over the limit.*max.memory.");
    assertThatThrownBy(() -> restore(services, start + " a".repeat(9999)))
        .hasMessageMatching("f:3: over the limit.*max.description.");
    for (String endless : List.of("\n", "# a comment\n", "a")) {
      assertThatThrownBy(() -> restore(services, start + endless.repeat(200_000)))
          .hasMessageContaining("between two pairs");
    }
  }

  @Test
  void aStoredServiceWithABadLeaseIsLoadedWithNone() throws IOException {
    Services services = registry();
    Stored edited = new Stored("a", 1, 1, 0, Stored.Lifetime.KEPT, "o", List.of("lease", "soon"));
    services.mirror().corrected("a", edited);
    assertThat(services.status()).containsEntry("services", 1).containsEntry("services.leased", 0);
  }

  @Test
  void anImportReplacesWhatDiffersAndCanBeRepeated() throws IOException {
    Services services = registry();
    services.register("alice", "a", List.of("persist", "1", "old", "1")).join();
    restore(services, Backup.HEADER + "service=a owner=bob persist=1");
    restore(services, Backup.HEADER + "service=a owner=bob persist=1");
    assertThat(services.catalog().get("a").toService())
        .isEqualTo(new Service("a", "bob", Map.of("persist", "1")));
    assertThat(services.catalog().version()).isEqualTo(2);
  }

  @Test
  void whatFillsARegistryCanBeImportedIntoAnEmptyOneOfItsSize() throws IOException {
    Limits limits = new Limits(9999, 9, 255, 255, 100_000, 1 << 20, 1 << 20, 0);
    Services from = registry();
    from.limit(limits);
    StringBuilder text = new StringBuilder(Backup.HEADER);
    for (int i = 0;
        !from.register("o", "s" + i, List.of("persist", "1")).isCompletedExceptionally();
        i++) {
      text.append(Backup.text(from.catalog().get("s" + i).stored()));
    }
    MemoryStore slow = new MemoryStore();
    slow.stalls = true;
    Services to = new Services(slow, limits, InstantSource.system(), new ManualScheduler());
    CompletableFuture<Void> done = parse(text.toString(), limits).importInto(to);
    slow.resume();
    assertThat(done).isCompleted();
    assertThat(to.status().get("services.bytes")).isEqualTo(from.status().get("services.bytes"));
  }
}
