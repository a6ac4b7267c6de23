package org.ninep.gogo.internal.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ninep.gogo.internal.io.Console;
import org.ninep.gogo.internal.io.Context;
import org.ninep.gogo.internal.io.FidInput;
import org.ninep.gogo.internal.io.Place;
import org.ninep.gogo.internal.io.Tree;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.client.Fid;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The csquery of cs(8). */
@Command(header = Summaries.CSQUERY, customSynopsis = "csquery [-x NET] [-s SERVER] [QUERY]...")
final class Csquery extends ServerAction {
  @Option(names = "-x", paramLabel = "NET", order = 1, description = "Ask NET/cs, not /net/cs.")
  @Nullable String net;

  @Option(names = "-s", paramLabel = "SERVER", order = 2, description = "Ask this file.")
  @Nullable String server;

  @Parameters(
      paramLabel = "QUERY",
      description = "An address, or !attr=value. With none, each line of input is a query.")
  List<String> queries = new ArrayList<>();

  @Override
  void run(Context context) throws IOException {
    Place cs =
        server != null
            ? directory(context, null, server)
            : directory(context, Tree.NET, net).resolve("cs");
    Fid file = cs.open(OpenMode.ORDWR);
    for (String query : queries) {
      query(context, file, query);
    }
    if (queries.isEmpty()) {
      Console console = context.console();
      for (String line = console.readLine("> "); line != null; line = console.readLine("> ")) {
        if (!line.isBlank()) {
          query(context, file, line.strip());
        }
      }
    }
  }

  private static void query(Context context, Fid cs, String query) throws IOException {
    try {
      cs.write(0, query.getBytes(UTF_8));
      FidInput answers = new FidInput(cs);
      for (byte[] answer = answers.next(); answer.length > 0; answer = answers.next()) {
        context.out().line(new String(answer, UTF_8));
      }
    } catch (NinepException e) {
      context.fail(query + ": " + e.getMessage());
    }
  }
}
