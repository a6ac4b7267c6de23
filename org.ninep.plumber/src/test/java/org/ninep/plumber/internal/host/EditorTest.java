package org.ninep.plumber.internal.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.ninep.plumber.internal.Fixture;

/** Which command opens a file while nobody reads the port {@code edit}. */
class EditorTest {
  private Fixture plumber;

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    plumber = new Fixture(folder, Fixture.limits());
    plumber.save("a b.c", "one\ntwé three\ndef test_ab():\ndef test_a():\n");
    plumber.variables.put("PATH", folder + "/bin");
    plumber.variables.put("DISPLAY", ":1");
  }

  @AfterEach
  void stop() {
    plumber.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "code --wait;:12:5;code|--wait|-g|a b.c:12:5",
        "codium;:12;codium|-g|a b.c:12",
        "zed;;zed|a b.c",
        "idea.sh;:12:5;idea.sh|--line|12|--column|5|a b.c",
        "kate;:12;kate|--line|12|a b.c",
        "emacs-30.1;:12:5;emacs-30.1|+12:5|a b.c",
        "emacsclient -a \"\";:12:5;emacsclient|-a||-n|+12:5|a b.c",
        "emacsclient -t;:12;xterm|-e|bin/emacsclient|-t|+12|a b.c",
        "emacs -nw;:12;xterm|-e|bin/emacs|-nw|+12|a b.c",
        "gvim;:12;gvim|+12|a b.c",
        "nvim;:12:5;xterm|-e|bin/nvim|+12|+call cursor(12,5)|a b.c",
        "vim;;xterm|-e|bin/vim|a b.c",
        "hx;:12:5;xterm|-e|bin/hx|a b.c:12:5",
        "nano;:3.2,4.5;xterm|-e|bin/nano|+3,2|a b.c",
        "gedit;:/three/;gedit|+2|a b.c",
        "gedit;:/none/;gedit|a b.c",
        "gedit;:#8;gedit|+2:5|a b.c",
        "gedit;:99999999999;gedit|a b.c",
        "acme;:12;acme",
        "ed;:12;xdg-open|a b.c"
      })
  void anEditorGetsThePositionInItsOwnNotation(String editor, String position, String command)
      throws IOException {
    install("xterm", editor.split(" ", -1)[0]);
    plumber.variables.put("EDITOR", editor);
    assertThat(open("a b.c" + (position == null ? "" : position))).isEqualTo(command);
  }

  @Test
  void theRulesComeFirstThenVisualThenEditorIfEachCanBeStarted() throws IOException {
    install("kate", "vim");
    plumber.variables.put("EDITOR", "kate");
    plumber.variables.put("VISUAL", "zed");
    assertThat(open("a b.c")).isEqualTo("kate|a b.c");
    install("zed");
    assertThat(open("a b.c")).isEqualTo("zed|a b.c");
    plumber.variables.put("VISUAL", "vim");
    assertThat(open("a b.c")).isEqualTo("kate|a b.c");
    plumber.rules("include basic\neditor = 'subl -n'\n");
    assertThat(open("a b.c:2")).isEqualTo("subl|-n|a b.c:2");
  }

  @Test
  void aTerminalIsARunningTmuxsThenTheChosenOneThenTheDesktops() throws IOException {
    install("nano", "tmux", "gnome-terminal", "xterm", "myterm");
    plumber.variables.put("EDITOR", "nano");
    assertThat(open("a b.c")).isEqualTo("gnome-terminal|--|bin/nano|a b.c");
    plumber.variables.remove("DISPLAY");
    assertThat(open("a b.c")).isEqualTo("xdg-open|a b.c");
    plumber.variables.put("TERMINAL", "myterm --big");
    assertThat(open("a b.c")).isEqualTo("myterm|--big|-e|bin/nano|a b.c");
    plumber.tmuxRuns = true;
    assertThat(open("a b.c"))
        .isEqualTo("tmux|new-window|-c|" + plumber.folder + "|--|bin/nano|a b.c");
  }

  @Test
  void tmuxTakesNoNameForOneOfItsOwnCommandsOrFormats() throws IOException {
    install("nano", "tmux");
    plumber.variables.put("EDITOR", "nano");
    plumber.tmuxRuns = true;
    plumber.save("#(x)/{line};", "");
    plumber.send(plumber.message("{line};").withWdir(plumber.folder + "/#(x)"));
    assertThat(last()).isEqualTo("tmux|new-window|-c|##(x)|--|bin/nano|#(x)/{line}\\;");
  }

  @Test
  void anEditorIsKnownByWhatItsNameLinksTo() throws IOException {
    install("xterm", "vim.basic", "emacs-nox");
    Files.createSymbolicLink(plumber.folder.resolve("bin/editor"), Path.of("vim.basic"));
    Files.createSymbolicLink(plumber.folder.resolve("bin/emacs"), Path.of("emacs-nox"));
    plumber.variables.put("EDITOR", "editor");
    assertThat(open("a b.c:2")).isEqualTo("xterm|-e|bin/editor|+2|a b.c");
    plumber.variables.put("EDITOR", "emacs");
    assertThat(open("a b.c:2")).isEqualTo("xterm|-e|bin/emacs|+2|a b.c");
  }

  @Test
  void aVariableAddsAnEditorOrReplacesItsRow() throws IOException {
    plumber.rules("editor = my-ed\neditor_my_ed = 'window [-l {line}] -- {file}'\ninclude basic\n");
    assertThat(open("a b.c:2:1")).isEqualTo("my-ed|-l|2|--|a b.c");
    plumber.rules("editor = code\neditor_code = window\ninclude basic\n");
    assertThatThrownBy(() -> open("a b.c")).hasMessageContainingAll("editor_code", "{file}");
  }

  @Test
  void theRulesEditorIsNeverSilentlyReplaced() throws IOException {
    plumber.rules("editor = vim\ninclude basic\n");
    assertThatThrownBy(() -> open("a b.c")).hasMessageContaining("not on the server's $PATH");
    install("vim", "tmux");
    assertThatThrownBy(() -> open("a b.c")).hasMessageContaining("needs a terminal; run tmux");
    assertThat(plumber.started).isEmpty();
  }

  @Test
  void aTestsIdOpensAtItsDefinition() throws IOException {
    install("gedit");
    plumber.variables.put("EDITOR", "gedit");
    Files.copy(plumber.folder.resolve("a b.c"), plumber.folder.resolve("t.py"));
    assertThat(open("FAILED t.py::test_a[1]")).isEqualTo("gedit|+4|t.py");
  }

  @Test
  void aPageOfTheManualOpensInATerminal() throws IOException {
    install("man", "xterm");
    assertThat(open("ls(1)")).isEqualTo("xterm|-e|bin/man|1|ls");
  }

  private void install(String... programs) throws IOException {
    for (String program : programs) {
      assertThat(plumber.save("bin/" + program, "").toFile().setExecutable(true)).isTrue();
    }
  }

  private String open(String text) throws IOException {
    plumber.send(plumber.message(text));
    return last();
  }

  private String last() {
    List<String> words = plumber.started.get(plumber.started.size() - 1);
    return String.join("|", words).replace(plumber.folder + "/", "");
  }
}
