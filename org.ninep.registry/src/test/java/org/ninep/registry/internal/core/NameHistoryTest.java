package org.ninep.registry.internal.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.ninep.registry.contract.NameHistory.Kind.READ;
import static org.ninep.registry.contract.NameHistory.Kind.REGISTER;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.ninep.registry.contract.NameHistory;
import org.ninep.registry.contract.NameHistory.Call;

class NameHistoryTest {
  private static boolean isLinearizable(Call... calls) {
    NameHistory history = new NameHistory();
    Arrays.stream(calls).forEach(history::add);
    return history.isLinearizable();
  }

  @Test
  void aReadMayMissAWriteOnlyWhileTheyOverlap() {
    Call write = new Call(REGISTER, 7, true, 1, 3);
    assertThat(isLinearizable(write, new Call(READ, NameHistory.ABSENT, true, 2, 5))).isTrue();
    assertThat(isLinearizable(write, new Call(READ, NameHistory.ABSENT, true, 4, 5))).isFalse();
  }

  @Test
  void twoWinnersOfOneNameAreCaught() {
    assertThat(isLinearizable(new Call(REGISTER, 1, true, 1, 4), new Call(REGISTER, 2, true, 2, 3)))
        .isFalse();
  }
}
