package org.ninep.registry.internal.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.client.Fid;
import org.ninep.registry.Change;
import org.ninep.registry.RegistryListener;
import org.ninep.registry.contract.TestRegistry;

class WhiteboardTest implements RegistryListener {
  private final MemoryStore store = new MemoryStore();
  private final TestRegistry registry = new TestRegistry(store);
  private final Queue<Runnable> tasks = new ArrayDeque<>();
  private final List<String> heard = new ArrayList<>();

  WhiteboardTest() throws IOException {}

  @AfterEach
  void stop() {
    registry.close();
  }

  @Override
  public void changed(Change change) {
    heard.add(change.version() + " " + change.kind() + " " + change.service().name());
    if (change.service().name().equals("bomb")) {
      throw new IllegalStateException("a listener's own fault");
    }
  }

  @Override
  public void reset() {
    heard.add("reset");
  }

  private Subscription listen(String... pairs) {
    return new Subscription(registry.services.catalog(), List.of(pairs), this, tasks::add);
  }

  private List<String> drain() {
    while (!tasks.isEmpty()) {
      tasks.remove().run();
    }
    List<String> all = List.copyOf(heard);
    heard.clear();
    return all;
  }

  private Advertisement advertise(String name, String... pairs) throws NinepException {
    Advertisement entry = new Advertisement(registry.services, registry.time, "alice");
    entry.show(name, List.of(pairs));
    return entry;
  }

  @Test
  void aListenerHearsWhatIsThereAndThenWhatEntersAndLeavesItsFilter() throws IOException {
    registry.write("new", "a kind web");
    registry.write("new", "b kind ftp");
    Subscription subscription = listen("kind", "web");
    assertThat(drain()).containsExactly("2 ADD a");
    registry.put("b", "kind web");
    registry.put("b", "x 1");
    registry.put("a", "kind ftp");
    registry.put("a", "x 1");
    registry.remove("b");
    assertThat(drain()).containsExactly("3 ADD b", "4 CHANGE b", "5 REMOVE a", "7 REMOVE b");
    subscription.refilter(List.of("kind", "*"));
    assertThat(drain()).containsExactly("reset", "7 ADD a");
    subscription.close();
    registry.remove("a");
    assertThat(drain()).isEmpty();
  }

  @Test
  void aListenerThatThrowsGoesOnHearing() throws IOException {
    listen();
    drain();
    registry.put("new", "bomb");
    assertThat(drain()).containsExactly("1 ADD bomb", "2 REMOVE bomb");
  }

  @Test
  void aListenerThatFallsBehindHoldsNobodyUpAndStartsAgain() throws IOException {
    registry.services.limit(new Limits(9, 9, 255, 255, 1 << 20, 1 << 20, 1 << 20, 1000));
    listen();
    drain();
    for (int i = 0; i < 10; i++) {
      registry.put("new", "fleeting");
    }
    registry.write("new", "last");
    assertThat(tasks).hasSize(1);
    assertThat(drain()).containsExactly("reset", "21 ADD last");
  }

  @Test
  void anEntryFollowsItsContributor() throws IOException {
    Fid changes = registry.open(".changes");
    Advertisement entry = advertise("a", "x", "1");
    entry.show("a", List.of("x", "1"));
    entry.show("a", List.of("y", "2"));
    entry.show("b", List.of());
    entry.close();
    assertThat(TestRegistry.next(changes))
        .isEqualTo("1 add a x 1\n2 change a y 2\n3 remove a\n4 add b\n5 remove b\n");
  }

  @Test
  void anEntryWaitsForItsName() throws IOException {
    Fid holder = registry.write("new", "a first 1");
    advertise("a", "second", "1");
    registry.time.pass(1);
    assertThat(registry.text("a")).isEqualTo("a first 1\n");
    holder.close();
    registry.time.pass(1);
    assertThat(registry.text("a")).isEqualTo("a second 1\n");
  }

  @Test
  void anEntryWithdrawnOnItsWayToTheStoreLeaves() throws IOException {
    store.stalls = true;
    advertise("a").close();
    store.resume();
    assertThat(registry.version()).isEqualTo(2);
    assertThat(registry.text("index")).isEmpty();
  }

  @Test
  void anEntryThatCouldNotLeaveWithItsServiceIsRefused() {
    assertThatThrownBy(() -> advertise("a", "persist", "1")).hasMessageContaining("cannot persist");
    assertThatThrownBy(() -> advertise("a/b")).hasMessageContaining("bad character");
  }

  @Test
  void anEntryThatIsRemovedComesBackUntilItsContributorLeaves() throws IOException {
    Advertisement entry = advertise("a", "x", "1");
    for (int i = 0; i < 2; i++) {
      registry.remove("a");
      registry.time.pass(0);
      assertThat(registry.text("index")).isEqualTo("a x 1\n");
    }
    registry.remove("a");
    entry.close();
    registry.time.pass(1);
    assertThat(registry.services.status())
        .containsEntry("services", 0)
        .containsEntry("services.held", 0);
  }
}
