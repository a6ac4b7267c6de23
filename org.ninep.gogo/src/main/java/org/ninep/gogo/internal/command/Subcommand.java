package org.ninep.gogo.internal.command;

import java.io.IOException;
import java.util.Collection;
import java.util.List;
import org.ninep.gogo.internal.io.Invocation;
import org.ninep.gogo.internal.syntax.Arguments;
import org.ninep.gogo.internal.syntax.LineParser;
import org.ninep.gogo.internal.syntax.Option;
import org.ninep.gogo.internal.syntax.Syntax;

/**
 * A command: its definition and its work. It keeps no state, and its class is loaded only when it
 * is used.
 */
interface Subcommand {
  /** The option of each command that prints data. */
  Option JSON = Option.flag("--json", "Print a JSON object on each line.");

  /** Returns the one definition of its command line. */
  Syntax syntax();

  /** Does the work. It need close no fid, since the invocation hangs up afterwards. */
  void run(Invocation call, Arguments given) throws IOException;

  /** Returns what the next word of a line could be, given its start. */
  default Collection<String> complete(Invocation call, LineParser line, String start)
      throws IOException {
    return List.of();
  }
}
