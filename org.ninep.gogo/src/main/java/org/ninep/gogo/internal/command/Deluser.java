package org.ninep.gogo.internal.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Collection;
import java.util.List;
import org.ninep.gogo.internal.io.Invocation;
import org.ninep.gogo.internal.syntax.Arguments;
import org.ninep.gogo.internal.syntax.LineParser;
import org.ninep.gogo.internal.syntax.Operand;
import org.ninep.gogo.internal.syntax.Syntax;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.text.Words;

/** Writes a name alone to the file of users. */
final class Deluser implements Subcommand {
  static final String SUMMARY = "Remove a user.";

  private static final Operand NAME = Operand.word("NAME", "The user.");

  @Override
  public Syntax syntax() {
    return ServerOptions.syntax("deluser", SUMMARY).with(UserFiles.DP9IK, NAME);
  }

  @Override
  public void run(Invocation call, Arguments given) throws IOException {
    byte[] line = (Words.quote(given.value(NAME)) + "\n").getBytes(UTF_8);
    UserFiles.find(call, given).write(OpenMode.OWRITE, line);
  }

  @Override
  public Collection<String> complete(Invocation call, LineParser line, String start)
      throws IOException {
    return NAME.equals(line.expected()) ? UserFiles.names(call, line.partial()) : List.of();
  }
}
