package org.ninep.gogo.internal.command;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.ninep.gogo.internal.io.Context;
import org.ninep.gogo.internal.io.Place;
import org.ninep.protocol.OpenMode;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Reads or writes {@code rules}. */
@Command(header = Summaries.RULES, customSynopsis = "rules [-m MNTPT] [[-a] FILE]")
final class Rules extends PlumberAction {
  @Option(names = "-a", order = 1, description = "Add the file's rules after those in force.")
  boolean append;

  @Parameters(
      arity = "0..1",
      paramLabel = "FILE",
      description = "The rules to load, all or none; - is standard input.")
  @Nullable String file;

  @Override
  void run(Context context) throws IOException {
    if (append && file == null) {
      throw new Misuse("-a needs a file");
    }
    Place rules = plumber(context).resolve("rules");
    if (file == null) {
      rules.copyTo(context.out());
    } else {
      rules.load(OpenMode.OWRITE.withTruncate(!append), file, context.read(file));
    }
  }
}
