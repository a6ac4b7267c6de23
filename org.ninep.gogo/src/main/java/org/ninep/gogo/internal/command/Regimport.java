package org.ninep.gogo.internal.command;

import java.io.IOException;
import org.ninep.gogo.internal.io.Context;
import org.ninep.protocol.OpenMode;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Writes {@code .backup}. */
@Command(header = Summaries.REGIMPORT, customSynopsis = "regimport [-m MNTPT] [FILE]")
final class Regimport extends RegistryAction {
  @Parameters(
      arity = "0..1",
      paramLabel = "FILE",
      description = "What regexport wrote. By default, standard input.")
  String file = "-";

  @Override
  void run(Context context) throws IOException {
    registry(context).resolve(".backup").load(OpenMode.OWRITE, file, context.read(file));
  }
}
