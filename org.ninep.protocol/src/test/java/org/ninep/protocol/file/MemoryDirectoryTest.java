package org.ninep.protocol.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.Stat;
import org.ninep.protocol.client.Fid;
import org.ninep.protocol.tree.Stats;

class MemoryDirectoryTest extends Served {
  private final List<String> changes = new CopyOnWriteArrayList<>();
  private final MemoryDirectory directory =
      new MemoryDirectory(Stats.directory("d", 0777), 10_000)
          .onChange((change, path, user) -> changes.add(change + " " + path + " " + user.name()));
  private final MemoryFile lone = new MemoryFile("lone");

  @BeforeEach
  void start() throws IOException {
    serve(directory, lone);
  }

  @Test
  void filesAreMadeWrittenRenamedAndRemovedAndTheObserverHearsOfEach() throws IOException {
    Fid bob = as("bob");
    bob.walk("d").create("sub", Stat.DMDIR | 0755, OpenMode.OREAD).close();
    try (Fid file = bob.walk("d/sub").create("a", 0644, OpenMode.OWRITE)) {
      write(file, "hello");
      assertThat(file.stat().uid()).isEqualTo("bob");
    }
    bob.walk("d/sub/a").wstat(Stat.UNCHANGED.withName("b"));
    assertThat(directory.file("sub/b").orElseThrow().text()).isEqualTo("hello");
    assertThatThrownBy(() -> bob.walk("d/sub").remove()).hasMessageContaining("not empty");
    bob.walk("d/sub/b").remove();
    assertThat(changes)
        .containsExactly(
            "CREATED sub bob",
            "CREATED sub/a bob",
            "WRITTEN sub/a bob",
            "REMOVED sub/a bob",
            "CREATED sub/b bob",
            "REMOVED sub/b bob");
  }

  @Test
  void anyWritesAndTruncationsLeaveWhatTheyWouldInAnArray() throws IOException {
    Random random = new Random(9);
    Fid file = root.open("lone", OpenMode.ORDWR);
    byte[] model = {};
    for (int i = 0; i < 200; i++) {
      int offset = random.nextInt(model.length + 50);
      byte[] data = new byte[random.nextInt(4) * (1 + random.nextInt(90))];
      random.nextBytes(data);
      if (data.length == 0) {
        file.wstat(Stat.UNCHANGED.withLength(offset));
        model = Arrays.copyOf(model, offset);
      } else {
        file.write(offset, data);
        model = Arrays.copyOf(model, Math.max(model.length, offset + data.length));
        System.arraycopy(data, 0, model, offset, data.length);
      }
      assertThat(lone.bytes()).isEqualTo(model);
    }
    assertThat(file.readAll()).isEqualTo(model);
    assertThat(root.open("lone", OpenMode.OWRITE.withTruncate(true)).stat().length()).isZero();
  }

  @Test
  void whatDoesNotFitIsRefusedWholeAndARemovalMakesRoom() throws IOException {
    directory.put("big", new byte[7000]);
    assertThatThrownBy(() -> directory.put("more", new byte[2000]))
        .hasMessage("over the limit of 10000 bytes of files in memory");
    Fid big = root.open("d/big", OpenMode.ORDWR);
    assertThatThrownBy(() -> big.write(Long.MAX_VALUE - 1, new byte[1]))
        .hasMessageContaining("over the limit");
    assertThatThrownBy(() -> big.wstat(Stat.UNCHANGED.withName("new").withLength(1 << 20)))
        .hasMessageContaining("over the limit");
    assertThat(directory.names()).containsExactly("big");
    directory.delete("big");
    assertThatThrownBy(() -> write(big, "x")).hasMessageContaining("does not exist");
    assertThat(directory.put("more", new byte[10_000 - 1024]).bytes()).hasSize(8976);
  }

  @Test
  void emptyFilesAreLimitedToo() throws IOException {
    for (int i = 0; i < 9; i++) {
      root.walk("d").create("f" + i, 0644, OpenMode.OREAD).close();
    }
    assertThatThrownBy(() -> root.walk("d").create("last", 0644, OpenMode.OREAD))
        .hasMessageContaining("over the limit");
  }

  @Test
  void aNameThatIsTakenOrIsNoNameIsRefused() throws IOException {
    directory.put("a", new byte[1]);
    directory.put("b", new byte[2]);
    assertThatThrownBy(() -> root.walk("d/a").wstat(Stat.UNCHANGED.withName("b").withLength(0)))
        .hasMessageContaining("already exists");
    assertThatThrownBy(() -> directory.put("../up", new byte[0])).hasMessageContaining("bad file");
    assertThat(root.open("d", OpenMode.OREAD).list()).map(Stat::length).containsExactly(1L, 2L);
  }
}
