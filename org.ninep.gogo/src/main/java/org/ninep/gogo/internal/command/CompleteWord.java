package org.ninep.gogo.internal.command;

import java.io.IOException;
import org.ninep.gogo.internal.io.Invocation;
import org.ninep.gogo.internal.syntax.Arguments;
import org.ninep.gogo.internal.syntax.CompletionScripts;
import org.ninep.gogo.internal.syntax.Operand;
import org.ninep.gogo.internal.syntax.Syntax;

/** The hidden command that the completion scripts of bash and zsh run. */
final class CompleteWord implements Subcommand {
  private static final Operand TYPED =
      Operand.words("WORD", "A command, its arguments, and the start of the next.");

  @Override
  public Syntax syntax() {
    return new Syntax(CompletionScripts.COMPLETE, "Print the choices for a word.").with(TYPED);
  }

  @Override
  public void run(Invocation call, Arguments given) throws IOException {
    Completion found = Completion.of(call, given.values(TYPED));
    for (String word : found.words()) {
      call.out().line(word);
    }
    call.exitWith(found.files() ? CompletionScripts.FILES : 0);
  }
}
