package org.ninep.protocol.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.ninep.protocol.NinepException;

class MemoryBudgetTest {
  private final MemoryBudget budget = new MemoryBudget("bytes of tests", 1000);
  private final List<String> shed = new ArrayList<>();

  @Test
  void aLargeHolderPaysBeforeOlderSmallOnes() {
    hold("small", 0, 100);
    hold("large", 0, 800);
    hold("new", 0, 101);
    assertThat(shed).containsExactly("large");
    assertThat(budget.used()).isEqualTo(201);
  }

  @Test
  void aCrowdOfSmallHoldersPaysBeforeOneThatIsLargerThanEach() {
    hold("larger", 0, 300);
    IntStream.range(0, 9).forEach(i -> hold("small" + i, 0, 100));
    assertThat(shed).containsExactly("small0", "small1");
  }

  @Test
  void aHolderThatMakesProgressPaysLast() {
    MemoryBudget.Holder busy = hold("busy", 0, 400);
    hold("idle", 0, 400);
    budget.touch(busy);
    hold("new", 0, 400);
    assertThat(shed).containsExactly("idle");
  }

  @Test
  void aGroupCannotPushOutAnotherByMatchingItsSize() {
    hold("owner", 1, 300);
    IntStream.range(0, 3).forEach(i -> hold("stranger" + i, 0, 300));
    assertThat(shed).containsExactly("stranger0");
  }

  @Test
  void whatCouldNeverFitCostsTheOthersNothing() {
    hold("modest", 0, 900);
    hold("huge", 0, 1001);
    assertThatThrownBy(() -> budget.take(1001)).hasMessage("over the limit of 1000 bytes of tests");
    assertThat(shed).containsExactly("huge");
  }

  @Test
  void pinnedBytesAreNeverShedAndLeaveTheReserve() throws NinepException {
    hold("waiting", 0, 500);
    budget.pin(700, 250);
    assertThat(shed).containsExactly("waiting");
    assertThatThrownBy(() -> budget.pin(51, 250)).hasMessageContaining("1000");
    budget.unpin(700);
    assertThat(budget.used()).isZero();
  }

  @Test
  void aLowerLimitIsKeptAtOnce() {
    hold("first", 0, 400);
    hold("second", 0, 400);
    budget.setLimit(500);
    assertThat(shed).containsExactly("first");
  }

  private MemoryBudget.Holder hold(String name, int group, long bytes) {
    MemoryBudget.Holder holder =
        new MemoryBudget.Holder() {
          @Override
          protected void shed() {
            shed.add(name);
          }

          @Override
          protected int group() {
            return group;
          }
        };
    budget.charge(holder, bytes);
    return holder;
  }
}
