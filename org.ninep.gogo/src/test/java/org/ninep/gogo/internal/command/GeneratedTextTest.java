package org.ninep.gogo.internal.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.ninep.gogo.internal.syntax.CompletionScripts;
import org.ninep.gogo.internal.syntax.ManualPage;
import org.ninep.gogo.internal.syntax.Option;
import org.ninep.gogo.internal.syntax.Syntax;

/** The help, the manual page and the completion scripts, as made from the definitions. */
class GeneratedTextTest {
  private static final Syntax SERVER =
      new Syntax("ninep", "Serve.").with(Option.valued("--state", "DIR", "It's the state."));

  @TempDir Path folder;

  @Test
  void everyOptionIsInItsHelpAndInThePageAndBothScripts() {
    String page = ManualPage.of("9.9.9", SERVER, Commands.all()).replace("\\-", "-");
    String bash = CompletionScripts.bash(SERVER, Commands.all());
    String zsh = CompletionScripts.zsh(SERVER, Commands.all());
    for (Syntax command : Commands.all()) {
      List<String> names =
          command.allOptions().stream().flatMap(option -> option.names().stream()).toList();
      assertThat(names).as(command.name()).doesNotHaveDuplicates();
      assertThat(command.help("ninep ")).contains(names);
      assertThat(command.help("ninep ").lines()).allMatch(line -> line.length() <= 80);
      assertThat(page).contains(".SS " + command.name() + "\n").contains(names);
      assertThat(bash).contains(command.name() + ")\n      options='" + String.join(" ", names));
      assertThat(zsh).contains(names.stream().map(name -> "'" + name + ":").toList());
    }
    assertThat(page).contains("--state DIR", "9.9.9").doesNotContain("\n'");
  }

  @Test
  void theManualListsEveryCommand() throws IOException {
    assertThat(Files.readString(Path.of("../docs/commands.md")))
        .contains(Commands.all().stream().map(command -> "`" + command.name()).toList());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          regw                   | regwait regwatch
          regwatch --f           | --follow
          --st                   | --state
          plumb ma               | ""
          regquery --cert ''     | ""
          unregister -m /x we    | unregister\\ -m\\ /x\\ we \\$\\(touch\\ ran\\)
          regquery a = b kind =  | regquery\\ a=b\\ kind= \\$\\(touch\\ ran\\)
          """)
  void bashCompletesAndNeverExpandsWhatAServerSent(String typed, String offered) throws Exception {
    Files.writeString(folder.resolve("script"), CompletionScripts.bash(SERVER, Commands.all()));
    String program =
        """
        ninep() { shift; echo "$*"; echo '$(touch ran)'; }
        . ./script
        COMP_WORDS=(ninep %s); COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
        _ninep; printf %%s "${COMPREPLY[*]}"
        """
            .formatted(typed);
    Process bash = new ProcessBuilder("bash", "-c", program).directory(folder.toFile()).start();
    assertThat(new String(bash.getInputStream().readAllBytes(), UTF_8)).isEqualTo(offered);
    assertThat(folder.resolve("ran")).doesNotExist();
  }
}
