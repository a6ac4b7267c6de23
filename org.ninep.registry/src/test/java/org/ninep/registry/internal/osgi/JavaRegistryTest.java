package org.ninep.registry.internal.osgi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.ninep.registry.Change;
import org.ninep.registry.Registration;
import org.ninep.registry.Service;
import org.ninep.registry.contract.TestRegistry;
import org.ninep.registry.internal.core.Limits;
import org.ninep.registry.internal.core.MemoryStore;

class JavaRegistryTest {
  private final RegistryCore core =
      new RegistryCore(
          new MemoryStore(), new RegistrySettings(null, 0, 1 << 20, TestRegistry.LIMITS));
  private final JavaRegistry registry = new JavaRegistry(core);
  private final TestRegistry files = new TestRegistry(core.services());

  JavaRegistryTest() throws IOException {}

  @AfterEach
  void stop() {
    files.close();
    core.close();
  }

  private static <T> T get(CompletionStage<T> stage) {
    return stage.toCompletableFuture().join();
  }

  @Test
  void javaCallersAndFilesSeeOneRegistry() throws IOException {
    Registration held = get(registry.register("a", Map.of("kind", "web")));
    files.write("new", "b kind web");
    get(held.update(Map.of("x", "1 2")));
    assertThat(files.text("a")).isEqualTo("a kind web x '1 2'\n");
    assertThat(registry.find(Map.of("kind", "*")))
        .extracting(Service::name)
        .containsExactly("a", "b");
    assertThatThrownBy(() -> get(registry.remove("b"))).hasRootCauseMessage("permission denied");
    assertThatThrownBy(() -> get(registry.update("c", Map.of())))
        .hasRootCauseMessage("file does not exist");
    held.close();
    held.close();
    assertThat(registry.get("a")).isEmpty();
    assertThat(registry.version()).isEqualTo(4);
  }

  @Test
  void whatIsFoundIsTheCallersToSortAndChange() {
    List.of("c", "a", "e", "b", "d").forEach(name -> get(registry.register(name, Map.of())));
    List<Service> found = registry.find(Map.of());
    Service first = found.get(0);
    assertThat(found.get(0)).isSameAs(first);
    assertThat(found.remove(2).name()).isEqualTo("e");
    found.add(new Service("aa", "bob", Map.of()));
    found.removeIf(service -> service.name().equals("d"));
    found.sort(Comparator.comparing(Service::name));
    assertThat(found).extracting(Service::name).containsExactly("a", "aa", "b", "c");
    found.subList(0, 1).clear();
    found.removeAll(List.of(first));
    found.retainAll(registry.find(Map.of()));
    assertThat(found).extracting(Service::name).containsExactly("b");
    assertThatThrownBy(() -> found.forEach(found::add))
        .isInstanceOf(ConcurrentModificationException.class);
    assertThat(registry.find(Map.of())).hasSize(5);
  }

  @Test
  void aStaticFileThatCannotBeReadAgainHoldsUpNoOtherSetting(@TempDir Path folder)
      throws IOException {
    Path db = Files.writeString(folder.resolve("db"), "service=a\n");
    core.configure(new RegistrySettings(db, 0, 1 << 20, TestRegistry.LIMITS));
    Files.writeString(db, "service=b\n");
    Limits other = new Limits(7, 7, 255, 1 << 10, 1 << 20, 1 << 20, 1 << 20, 1 << 20);
    core.configure(new RegistrySettings(db, 1, 8, other));
    assertThat(core.services().limits()).isEqualTo(other);
    assertThat(files.text("index")).isEqualTo("a\n");
    core.configure(new RegistrySettings(db, 1, 1 << 20, other));
    assertThat(files.text("index")).isEqualTo("b\n");
  }

  @Test
  void anAttributeCanBeTakenAwayAndATakenNameIsNamed() throws IOException {
    Registration held =
        get(registry.register("a", new TreeMap<>(Map.of("x", "1", "y", "2", "z", "3"))));
    get(held.unset("x"));
    get(registry.unset("a", "z"));
    get(registry.unset("a", "absent"));
    assertThat(files.text("a")).isEqualTo("a y 2\n");
    assertThat(registry.find(Map.of("x", "*"))).isEmpty();
    assertThatThrownBy(() -> get(registry.register("a", Map.of())))
        .hasMessageContaining("the name \"a\" is taken");
  }

  @Test
  void aWatchEndsWithItsBundle() throws Exception {
    BlockingQueue<Change> heard = new LinkedBlockingQueue<>();
    get(registry.register("a", Map.of("kind", "web")));
    registry.watch(Map.of("kind", "web"), heard::add);
    assertThat(heard.take().line()).isEqualTo("1 add a kind web");
    registry.deactivate();
    files.write("new", "b kind web");
    BlockingQueue<Change> later = new LinkedBlockingQueue<>();
    new JavaRegistry(core).watch(Map.of(), later::add);
    assertThat(later.take().service().name()).isEqualTo("b");
    assertThat(heard).noneMatch(change -> change.service().name().equals("b"));
  }

  @Test
  void aBundleThatLetsGoLosesWhatIsNotPersistent() throws IOException {
    get(registry.register("held", Map.of()));
    get(registry.register("kept", Map.of("persist", "1")));
    registry.deactivate();
    assertThat(files.text("index")).isEqualTo("kept persist 1\n");
  }

  @Test
  void pairsInPropertiesMayBeOneOrSeveral() throws IOException {
    assertThat(ContributorProperties.pairs(Map.of(), "k")).isEmpty();
    assertThat(ContributorProperties.pairs(Map.of("k", "a=b=c"), "k")).containsExactly("a", "b=c");
    assertThat(ContributorProperties.pairs(Map.of("k", new String[] {"a=", "b=1"}), "k"))
        .containsExactly("a", "", "b", "1");
    assertThatThrownBy(() -> ContributorProperties.pairs(Map.of("k", List.of("a")), "k"))
        .hasMessage("k: expected attr=value, not \"a\"");
  }
}
