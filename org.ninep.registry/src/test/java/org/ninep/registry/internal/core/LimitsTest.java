package org.ninep.registry.internal.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.ninep.registry.contract.ManualScheduler;

class LimitsTest {
  private static final Limits SMALL = new Limits(100, 2, 8, 100, 64_000, 2_000, 1 << 20, 1 << 20);

  private final MemoryStore store = new MemoryStore();
  private final ManualScheduler time = new ManualScheduler();
  private final Services services = new Services(store, SMALL, InstantSource.system(), time);

  LimitsTest() throws IOException {}

  private Ref add(String user, String name, String... pairs) {
    return services.register(user, name, List.of(pairs)).join();
  }

  @Test
  void namesAndDescriptionsAreMeasuredInBytes() {
    add("alice", "üüüü", "a", "x".repeat(89));
    assertThatThrownBy(() -> add("alice", "üüüüx")).hasMessageContaining("8 bytes in a name");
    assertThatThrownBy(() -> add("alice", "éééé", "a", "x".repeat(90)))
        .hasMessageContaining("100 bytes in a description");
  }

  @Test
  void aDescriptionCannotGrowPastItsLimitByPieces() {
    Ref ref = add("alice", "a", "a", "x".repeat(60));
    assertThatThrownBy(() -> services.update("alice", ref, List.of("b", "x".repeat(60))).join())
        .hasMessageContaining("max.description");
  }

  @Test
  void noneHasLessRoomThanOthersAndGetsItBack() {
    Ref first = add("none", "a");
    add("none", "b");
    assertThatThrownBy(() -> add("none", "c")).hasMessageContaining("2 services of none");
    services.release(first).join();
    String[] many = "a 1 b 1 c 1 d 1 e 1 f 1 g 1 h 1".split(" ", -1);
    assertThatThrownBy(() -> add("none", "c", many)).hasMessageContaining("max.none.memory");
    add("none", "c");
    add("alice", "d", many);
  }

  @Test
  void servicesOnTheirWayToTheStoreCount() {
    store.stalls = true;
    List<CompletableFuture<Ref>> adds =
        IntStream.rangeClosed(0, 100)
            .mapToObj(i -> services.register("a", "s" + i, List.of()))
            .toList();
    assertThatThrownBy(adds.get(100)::join).hasMessageContaining("100 services (max.services)");
    store.resume();
    assertThat(services.catalog().all().size()).isEqualTo(100);
  }

  @Test
  void aUserWhoFillsTheRegistryDoesNotLockOthersOut() {
    assertThatThrownBy(
            () ->
                IntStream.range(0, 99)
                    .forEach(
                        i ->
                            add(
                                "alice", "s" + i, "a", "1" + i, "b", "2" + i, "c" + i, "3", "d" + i,
                                "4")))
        .hasMessageContaining("max.memory");
    add("bob", "small", "a", "1", "b", "2");
  }

  @Test
  void writesThatWaitForOneNameAreBoundedAndThenAppliedInOrder() {
    Ref ref = add("none", "a");
    store.stalls = true;
    List<CompletableFuture<Void>> writes =
        IntStream.range(0, 5)
            .mapToObj(i -> services.update("none", ref, List.of("n", "" + i)))
            .toList();
    assertThatThrownBy(() -> services.update("none", ref, List.of("n", "9")).join())
        .hasMessageContaining("max.none.memory");
    store.resume();
    assertThat(writes).allMatch(write -> write.isDone() && !write.isCompletedExceptionally());
    assertThat(services.catalog().get("a").stored().pairs()).containsExactly("n", "4");
    services.release(ref).join();
    assertThat(services.status()).containsEntry("services.bytes", 0L);
  }

  @Test
  void aServiceThatTheStoreCouldNotRemoveLeavesLater() {
    Ref ref = add("alice", "a");
    store.fails = true;
    assertThat(services.release(ref)).isCompletedExceptionally();
    assertThatThrownBy(() -> add("alice", "b")).hasMessageContaining("out of reach");
    time.pass(1);
    store.fails = false;
    time.pass(1);
    assertThat(services.status())
        .containsEntry("services", 0)
        .containsEntry("services.held", 0)
        .containsEntry("services.bytes", 0L);
  }
}
