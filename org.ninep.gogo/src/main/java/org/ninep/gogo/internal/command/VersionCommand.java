package org.ninep.gogo.internal.command;

import java.io.IOException;
import org.ninep.gogo.internal.io.Invocation;
import org.ninep.gogo.internal.io.JsonLine;
import org.ninep.gogo.internal.syntax.Arguments;
import org.ninep.gogo.internal.syntax.Syntax;

/** Prints the version of the commands, which needs no server. */
final class VersionCommand implements Subcommand {
  static final String SUMMARY = "Print the version. A running server's is in its status.";

  @Override
  public Syntax syntax() {
    return new Syntax("version", SUMMARY).with(JSON);
  }

  @Override
  public void run(Invocation call, Arguments given) throws IOException {
    if (given.has(JSON)) {
      call.out().json(JsonLine.object("version", call.version()));
    } else {
      call.out().line("ninep " + call.version());
    }
  }
}
