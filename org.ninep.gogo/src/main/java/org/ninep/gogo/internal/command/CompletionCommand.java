package org.ninep.gogo.internal.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Collection;
import org.ninep.gogo.internal.io.Invocation;
import org.ninep.gogo.internal.syntax.Arguments;
import org.ninep.gogo.internal.syntax.CompletionScripts;
import org.ninep.gogo.internal.syntax.LineParser;
import org.ninep.gogo.internal.syntax.Syntax;

/** Prints a shell's completion script. */
final class CompletionCommand implements Subcommand {
  @Override
  public Syntax syntax() {
    return new Syntax("completion", "Print the script that gives a shell tab completion.")
        .verb(new Syntax("bash", "For ~/.bashrc: source <(ninep completion bash)"))
        .verb(new Syntax("zsh", "For ~/.zshrc, after compinit: source <(ninep completion zsh)"));
  }

  @Override
  public void run(Invocation call, Arguments given) throws IOException {
    Syntax server = call.launcher().serverSyntax();
    String script =
        given.verb().equals("bash")
            ? CompletionScripts.bash(server, Commands.all())
            : CompletionScripts.zsh(server, Commands.all());
    call.out().write(script.getBytes(UTF_8));
  }

  @Override
  public Collection<String> complete(Invocation call, LineParser line, String start) {
    return line.verbs();
  }
}
