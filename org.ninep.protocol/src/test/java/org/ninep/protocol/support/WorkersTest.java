package org.ninep.protocol.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;

class WorkersTest {
  private final CountDownLatch release = new CountDownLatch(1);
  private final Semaphore hanging = new Semaphore(0);
  private final Semaphore interrupted = new Semaphore(0);

  @Test
  void tasksBehindOneThatHangsStillRun() throws Exception {
    try (Workers workers = new Workers("test", 4)) {
      for (int i = 0; i < 3; i++) {
        workers.execute(this::hang);
      }
      assertThat(CompletableFuture.supplyAsync(() -> "ran", workers).get()).isEqualTo("ran");
    }
    interrupted.acquire(3);
  }

  @Test
  void whenEveryThreadHangsTasksAreRefusedUnlessInsistedOn() throws Exception {
    try (Workers workers = new Workers("test", 1)) {
      workers.execute(this::hang);
      hanging.acquire();
      assertThatThrownBy(
              () -> {
                while (true) {
                  workers.execute(() -> {});
                  Thread.yield();
                }
              })
          .hasMessage("test is not answering: over the limit of 1 calls under way");
      CompletableFuture<String> owed =
          CompletableFuture.supplyAsync(() -> "ran", workers::executeAlways);
      release.countDown();
      assertThat(owed.get()).isEqualTo("ran");
    }
  }

  @Test
  void anOwedTaskRunsAfterClose() throws Exception {
    Workers workers = new Workers("test", 1);
    workers.close();
    assertThatThrownBy(() -> workers.execute(() -> {})).hasMessage("test has stopped");
    assertThat(CompletableFuture.supplyAsync(() -> "ran", workers::executeAlways).get())
        .isEqualTo("ran");
  }

  private void hang() {
    hanging.release();
    try {
      release.await();
    } catch (InterruptedException e) {
      interrupted.release();
    }
  }
}
