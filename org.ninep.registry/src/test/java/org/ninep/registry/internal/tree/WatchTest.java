package org.ninep.registry.internal.tree;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InterruptedIOException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.ninep.protocol.client.Fid;
import org.ninep.protocol.client.Pending;
import org.ninep.registry.RegistryFiles;
import org.ninep.registry.contract.TestRegistry;
import org.ninep.registry.internal.core.Limits;
import org.ninep.registry.internal.core.MemoryStore;

class WatchTest {
  private final TestRegistry registry = new TestRegistry(new MemoryStore());

  WatchTest() throws IOException {}

  @AfterEach
  void stop() {
    registry.close();
  }

  private static String readUntil(Fid file, int count, String end) throws IOException {
    StringBuilder text = new StringBuilder();
    while (!text.toString().endsWith(end)) {
      byte[] part = file.read(0, count);
      assertThat(part).isNotEmpty();
      text.append(new String(part, UTF_8));
    }
    return text.toString();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 7, 8192})
  void aWatchGivesItsSnapshotAndThenEachChangeInReadsOfAnySize(int count) throws IOException {
    registry.write("new", "a kind web");
    registry.write("new", "b kind ftp");
    Fid watch = registry.write(".changes", "watch kind web\n");
    registry.put("a", "x 1");
    registry.put("b", "x 1");
    registry.put("b", "kind web");
    registry.put("a", "-kind");
    assertThat(readUntil(watch, count, "6 remove a alice kind web x 1\n"))
        .isEqualTo(
            """
            2 add a alice kind web
            2 sync
            3 change a alice kind web x 1
            5 add b alice kind web x 1
            6 remove a alice kind web x 1
            """);
    watch.close();
    assertThat(registry.services.status()).containsEntry("snapshots", 0);
  }

  @Test
  void aReadWaitsThroughChangesThatItsFilterHidesAndAFlushedOneLosesNothing() throws IOException {
    Fid watch = registry.write(".changes", "watch kind web");
    assertThat(TestRegistry.next(watch)).isEqualTo("0 sync\n");
    Pending<byte[]> flushed = watch.startRead(0, 99);
    registry.write("new", "other");
    flushed.flush();
    assertThatThrownBy(flushed::await).isInstanceOf(InterruptedIOException.class);
    registry.write("new", "a kind web");
    assertThat(TestRegistry.next(watch)).isEqualTo("2 add a alice kind web\n");
  }

  @Test
  void aLongSearchPausesAtEmptyLinesAndNeverEndsTheFile() throws IOException {
    Fid watch = registry.write(".changes", "watch kind web");
    for (int i = 0; i < 5; i++) {
      registry.put("new", "other note " + "x".repeat(40_000));
    }
    registry.write("new", "a kind web");
    assertThat(readUntil(watch, 8192, "web\n")).matches("0 sync\n\n+11 add a alice kind web\n");
  }

  @Test
  void aWatchThatFallsBehindIsToldSo() throws IOException {
    registry.services.limit(new Limits(9, 9, 255, 255, 1 << 20, 1 << 20, 1 << 20, 0));
    Fid watch = registry.write(".changes", "watch");
    registry.put("new", "a");
    assertThatThrownBy(() -> readUntil(watch, 99, "never"))
        .hasMessageContaining("changes were missed");
  }

  @Test
  void onlyALoneWordTakesAnAttributeAwayAndOnlyForTheOwner() throws IOException {
    registry.write("new", "a x 1 y 2");
    registry.put("a", "-x -y");
    assertThatThrownBy(() -> registry.put("a", "-x -y -z")).hasMessageStartingWith("odd");
    assertThatThrownBy(() -> new RegistryFiles(registry.as("bob")).unset("a", "x"))
        .hasMessage("permission denied");
    registry.put("a", "-y\n");
    assertThat(registry.text("a")).isEqualTo("a x 1 -x -y\n");
  }
}
