package org.ninep.registry.internal.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.ninep.registry.contract.ManualScheduler;

class PausingSchedulerTest {
  private final ManualScheduler timer = new ManualScheduler();
  private final Scheduler scheduler = new PausingScheduler(timer, timer::nanos);
  private int runs;

  private void run(int millis) {
    for (int i = 0; i < millis; i += 10) {
      timer.pass(Duration.ofMillis(10));
    }
  }

  @Test
  void aTaskRunsOnTimeWhileTheProcessRuns() {
    timer.pass(60);
    scheduler.after(Duration.ofSeconds(3), () -> runs++);
    run(2990);
    assertThat(runs).isZero();
    run(10);
    assertThat(runs).isOne();
  }

  @Test
  void aPauseDoesNotCountAgainstATask() {
    scheduler.after(Duration.ofSeconds(3), () -> runs++);
    run(1000);
    timer.pass(60);
    run(1990);
    assertThat(runs).isZero();
    run(200);
    assertThat(runs).isOne();
  }

  @Test
  void aTaskThatWasPutOffCanStillBeCancelledAndThenNothingTicks() {
    Runnable cancel = scheduler.after(Duration.ofSeconds(3), () -> runs++);
    timer.pass(60);
    cancel.run();
    run(5000);
    assertThat(runs).isZero();
    assertThat(timer.isIdle()).isTrue();
  }
}
