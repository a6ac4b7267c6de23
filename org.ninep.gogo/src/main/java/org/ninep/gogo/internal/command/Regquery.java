package org.ninep.gogo.internal.command;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.ninep.gogo.internal.io.Console;
import org.ninep.gogo.internal.io.Context;
import org.ninep.gogo.internal.io.FidInput;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.client.Fid;
import org.ninep.protocol.text.Words;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The regquery of registry(4). */
@Command(header = Summaries.REGQUERY, customSynopsis = "regquery [-m MNTPT] [-n] [ATTR VALUE]...")
final class Regquery extends RegistryAction {
  @Option(names = "-n", order = 1, description = "Print only the names.")
  boolean namesOnly;

  @Parameters(
      paramLabel = "ATTR VALUE",
      hideParamSyntax = true,
      description = "The value * matches any. With no pairs, each line of input is a query.")
  List<String> pairs = new ArrayList<>();

  @Override
  void run(Context context) throws IOException {
    checkPairs(pairs);
    Fid find = registry(context).resolve("find").open(OpenMode.ORDWR);
    if (!pairs.isEmpty()) {
      query(context, find, Words.join(pairs));
      return;
    }
    Console console = context.console();
    for (String line = console.readLine("> "); line != null; line = console.readLine("> ")) {
      try {
        query(context, find, line);
      } catch (NinepException e) {
        context.fail(e.getMessage());
      }
    }
  }

  private void query(Context context, Fid find, String filter) throws IOException {
    request(find, filter);
    InputStream found = new FidInput(find);
    for (String line = Console.readLine(found); line != null; line = Console.readLine(found)) {
      if (!line.isBlank()) {
        context.out().line(namesOnly ? Words.split(line).get(0) : line);
      }
    }
  }

  @Override
  Collection<String> complete(Context context, String start) throws IOException {
    return completePairs(context, pairs);
  }
}
