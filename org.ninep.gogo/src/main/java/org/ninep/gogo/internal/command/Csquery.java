package org.ninep.gogo.internal.command;

import java.io.IOException;
import org.ninep.cs.RemoteConnectionServer;
import org.ninep.gogo.internal.io.Console;
import org.ninep.gogo.internal.io.Invocation;
import org.ninep.gogo.internal.io.JsonLine;
import org.ninep.gogo.internal.io.RemoteFile;
import org.ninep.gogo.internal.io.StandardTree;
import org.ninep.gogo.internal.syntax.Arguments;
import org.ninep.gogo.internal.syntax.Operand;
import org.ninep.gogo.internal.syntax.Option;
import org.ninep.gogo.internal.syntax.Syntax;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.client.Fid;

/** The csquery of cs(8). */
final class Csquery implements Subcommand {
  static final String SUMMARY = "Translate addresses, or search the network database.";

  private static final Option NET = Option.valued("-x", "MNTPT", "Ask MNTPT/cs, not /net/cs.");
  private static final Option SERVER = Option.valued("-s", "SERVER", "Ask this file.");
  private static final Operand QUERIES =
      Operand.words("QUERY", "An address, or !attr=value. With none, each line of input is one.")
          .optional();

  @Override
  public Syntax syntax() {
    return ServerOptions.syntax("csquery", SUMMARY).with(NET, SERVER, JSON, QUERIES);
  }

  @Override
  public void run(Invocation call, Arguments given) throws IOException {
    String server = given.find(SERVER);
    String net = given.find(NET);
    RemoteFile file =
        server != null
            ? ServerOptions.at(call, given, server)
            : net != null
                ? ServerOptions.at(call, given, net).resolve("cs")
                : ServerOptions.tree(call, given, StandardTree.NET).resolve("cs");
    Fid cs = file.open(OpenMode.ORDWR);
    for (String query : given.values(QUERIES)) {
      ask(call, given, cs, query);
    }
    if (!given.has(QUERIES)) {
      Console console = call.console();
      for (String line = console.readLine("> "); line != null; line = console.readLine("> ")) {
        if (!line.isBlank()) {
          ask(call, given, cs, line.strip());
        }
      }
    }
  }

  private static void ask(Invocation call, Arguments given, Fid cs, String query)
      throws IOException {
    try {
      for (String answer : RemoteConnectionServer.query(cs, query)) {
        if (given.has(JSON)) {
          call.out().json(JsonLine.object("query", query, "answer", answer));
        } else {
          call.out().line(answer);
        }
      }
    } catch (NinepException e) {
      call.fail(query + ": " + e.getMessage());
    }
  }
}
