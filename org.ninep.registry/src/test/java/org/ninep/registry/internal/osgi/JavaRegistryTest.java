package org.ninep.registry.internal.osgi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.ninep.registry.Registration;
import org.ninep.registry.Service;
import org.ninep.registry.contract.TestRegistry;
import org.ninep.registry.internal.core.MemoryStore;

class JavaRegistryTest {
  private final TestRegistry files = new TestRegistry(new MemoryStore());
  private final JavaRegistry registry =
      new JavaRegistry(new Running(files.services, "owner", files.time));

  JavaRegistryTest() throws IOException {}

  @AfterEach
  void stop() {
    files.close();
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
  void aBundleThatLetsGoLosesWhatIsNotPersistent() throws IOException {
    get(registry.register("held", Map.of()));
    get(registry.register("kept", Map.of("persist", "1")));
    registry.deactivate();
    assertThat(files.text("index")).isEqualTo("kept persist 1\n");
  }

  @Test
  void pairsInPropertiesMayBeOneOrSeveral() throws IOException {
    assertThat(Properties.pairs(Map.of(), "k")).isEmpty();
    assertThat(Properties.pairs(Map.of("k", "a=b=c"), "k")).containsExactly("a", "b=c");
    assertThat(Properties.pairs(Map.of("k", new String[] {"a=", "b=1"}), "k"))
        .containsExactly("a", "", "b", "1");
    assertThatThrownBy(() -> Properties.pairs(Map.of("k", List.of("a")), "k"))
        .hasMessage("k: expected attr=value, not \"a\"");
  }
}
