package org.ninep.protocol.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileWatchTest {
  @Test
  void aFileThatIsMadeOrReplacedIsReported(@TempDir Path folder) throws Exception {
    Path file = folder.resolve("rules");
    BlockingQueue<Long> sizes = new LinkedBlockingQueue<>();
    try (FileWatch watch = new FileWatch("test", () -> sizes.add(file.toFile().length()))) {
      watch.watch(Map.of(file, FileWatch.Stamp.of(file)));
      for (String text : List.of("one", "three")) {
        Files.move(
            Files.writeString(folder.resolve("draft"), text), file, StandardCopyOption.ATOMIC_MOVE);
        assertThat(sizes.take()).isEqualTo(text.length());
      }
    }
  }

  @Test
  void everyWatchCallsBackWhenAskedThoughNothingChanged(@TempDir Path folder) throws Exception {
    BlockingQueue<String> calls = new LinkedBlockingQueue<>();
    try (FileWatch one = new FileWatch("one", () -> calls.add("one"));
        FileWatch other = FileWatch.onRequest("other", () -> calls.add("other"))) {
      one.watch(Map.of(folder, FileWatch.Stamp.of(folder)));
      FileWatch.readAllAgain();
      assertThat(List.of(calls.take(), calls.take())).containsExactlyInAnyOrder("one", "other");
      one.poll();
      assertThat(calls).isEmpty();
    }
  }
}
