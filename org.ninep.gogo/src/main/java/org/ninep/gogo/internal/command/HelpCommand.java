package org.ninep.gogo.internal.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Collection;
import org.ninep.gogo.internal.io.Invocation;
import org.ninep.gogo.internal.syntax.Arguments;
import org.ninep.gogo.internal.syntax.LineParser;
import org.ninep.gogo.internal.syntax.Operand;
import org.ninep.gogo.internal.syntax.Syntax;

/** Lists the commands, or prints the help of one. */
final class HelpCommand implements Subcommand {
  private static final Operand NAME = Operand.word("NAME", "A command.").optional();

  @Override
  public Syntax syntax() {
    return new Syntax("help", "List the commands, or describe one.").with(NAME);
  }

  @Override
  public void run(Invocation call, Arguments given) throws IOException {
    String name = given.find(NAME);
    if (name == null) {
      call.out().line("Usage: ninep COMMAND [--help] [ARG]...");
      for (Syntax command : Commands.all()) {
        call.out().line("  %-11s %s".formatted(command.name(), command.summary()));
      }
      call.out().line("With no command, ninep runs the server; ninep --help lists its flags.");
    } else if (Commands.find(name) == null) {
      call.warn(Commands.unknown(name));
      call.exitWith(2);
    } else {
      call.out().write(Commands.syntax(name).help("ninep ").getBytes(UTF_8));
    }
  }

  @Override
  public Collection<String> complete(Invocation call, LineParser line, String start) {
    return Commands.all().stream().map(Syntax::name).toList();
  }
}
