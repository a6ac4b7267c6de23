package org.ninep.listener.internal.socket;

import static io.netty.channel.SelectStrategy.SELECT;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class LingeringTest {
  private long now;
  private final Lingering strategy = new Lingering(100, () -> now);

  @Test
  void workAfterALongPauseIsFollowedBySleepAtOnce() throws Exception {
    assertThat(at(0, 0)).isEqualTo(SELECT);
    assertThat(at(10_000, 0)).isEqualTo(SELECT);
  }

  @Test
  void briskWorkIsFollowedByPollingUntilNoneHasComeForTheWholeTime() throws Exception {
    at(0, 0);
    assertThat(List.of(at(50, 0), at(140, 2), at(141, 0), at(240, 0), at(241, 0)))
        .containsExactly(0, 2, 0, 0, SELECT);
  }

  @Test
  void theTimeRunsFromTheEndOfTheWorkHoweverLongThatTook() throws Exception {
    at(0, 0);
    assertThat(List.of(at(50, 2), at(900, 0), at(999, 0), at(1000, 0)))
        .containsExactly(2, 0, 0, SELECT);
  }

  @Test
  void withNoTimeToLingerItPollsOnlyForTheSakeOfTasks() throws Exception {
    Lingering never = new Lingering(0, () -> now);
    assertThat(
            List.of(
                never.calculateStrategy(() -> 1, true), never.calculateStrategy(() -> 1, false)))
        .containsExactly(1, SELECT);
  }

  private int at(long time, int ready) throws Exception {
    now = time;
    return strategy.calculateStrategy(() -> ready, false);
  }
}
