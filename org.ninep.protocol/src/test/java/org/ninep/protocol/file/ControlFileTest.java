package org.ninep.protocol.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.client.Fid;
import org.ninep.protocol.tree.Stats;

class ControlFileTest extends Served {
  private final List<String> done = new CopyOnWriteArrayList<>();
  private final ControlFile file =
      new ControlFile(Stats.file("ctl", 0666))
          .on("dim LAMP [PERCENT]", (user, words) -> done.add(user.name() + words))
          .on("off LAMP...", (user, words) -> done.add("off" + words))
          .onAsync("save", (user, words) -> CompletableFuture.failedStage(new IOException("full")));
  private Fid ctl;

  @BeforeEach
  void start() throws IOException {
    serve(file, new ControlFile("private"));
    ctl = as("bob").open("ctl", OpenMode.ORDWR);
  }

  @Test
  void aCommandGetsItsWordsAndWhoWroteThem() throws IOException {
    write(ctl, "dim 'Bob''s\nlamp' 50\r\n");
    write(ctl, "\n");
    write(ctl, "off a b c");
    assertThat(done).containsExactly("bob[Bob's\nlamp, 50]", "off[a, b, c]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "dim | usage: dim LAMP [PERCENT]",
        "dim a b c | usage: dim LAMP [PERCENT]",
        "off | usage: off LAMP...",
        "dum a | unknown command \"dum\"; the commands are dim, off, save",
        "dim 'a | unclosed quote",
        "`off a\noff b` | write each command by itself",
        "save | full"
      })
  void aMistakeIsNamedAndDoesNothing(String line, String error) {
    assertThatThrownBy(() -> write(ctl, line)).hasMessageContaining(error);
    assertThat(done).isEmpty();
  }

  @Test
  void bytesThatAreNotTextAreRefused() {
    assertThatThrownBy(() -> ctl.write(0, new byte[] {'o', 'f', 'f', ' ', (byte) 0xe9}))
        .hasMessageContaining("not UTF-8");
  }

  @Test
  void aReadListsTheCommandsUnlessItWasGivenAText() throws IOException {
    assertThat(read(ctl, 99)).isEqualTo("dim LAMP [PERCENT]\noff LAMP...\nsave\n");
    file.reading(() -> "state").otherwise((user, words) -> done.add("other" + words));
    write(ctl, "any words");
    assertThat(read(root.open("ctl", OpenMode.OREAD), 99)).isEqualTo("state");
    assertThat(done).containsExactly("other[any, words]");
  }

  @Test
  void byDefaultItIsForTheServersUserAlone() throws IOException {
    assertThat(root.open("private", OpenMode.OWRITE).qid().path()).isNotEqualTo(ctl.qid().path());
    assertThatThrownBy(() -> as("bob").open("private", OpenMode.OWRITE))
        .hasMessageContaining("permission denied");
  }
}
