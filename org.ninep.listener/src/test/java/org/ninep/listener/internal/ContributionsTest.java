package org.ninep.listener.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.ninep.protocol.NinepException;

class ContributionsTest {
  private final Map<String, String> served = new HashMap<>();
  private final Contributions<String> contributions =
      new Contributions<>(
          "name",
          (name, service) -> {
            if (served.putIfAbsent(name, service) != null) {
              throw NinepException.exists();
            }
            return () -> served.remove(name);
          });

  @Test
  void theSecondToAskForANameGetsItWhenTheFirstLeaves() {
    contributions.put("first", properties(1, "t"));
    contributions.put("second", properties(2, "t"));
    assertThat(served).isEqualTo(Map.of("t", "first"));
    contributions.remove(properties(1, "t"));
    assertThat(served).isEqualTo(Map.of("t", "second"));
  }

  @Test
  void aChangedNameMovesTheServiceAndABadOneLeavesItOut() {
    contributions.put("tree", properties(1, "old"));
    contributions.put("tree", properties(1, "new"));
    assertThat(served).isEqualTo(Map.of("new", "tree"));
    contributions.put("tree", properties(1, 7));
    assertThat(served).isEmpty();
  }

  private static Map<String, Object> properties(long id, Object name) {
    return Map.of("service.id", id, "name", name);
  }
}
