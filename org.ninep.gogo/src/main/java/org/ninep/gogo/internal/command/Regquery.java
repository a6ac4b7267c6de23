package org.ninep.gogo.internal.command;

import java.io.IOException;
import java.util.Collection;
import org.ninep.gogo.internal.io.Console;
import org.ninep.gogo.internal.io.Invocation;
import org.ninep.gogo.internal.syntax.Arguments;
import org.ninep.gogo.internal.syntax.LineParser;
import org.ninep.gogo.internal.syntax.Operand;
import org.ninep.gogo.internal.syntax.Syntax;
import org.ninep.gogo.internal.syntax.UsageException;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.text.Words;
import org.ninep.registry.RegistryFiles;

/** The regquery of registry(4). */
final class Regquery implements Subcommand {
  static final String SUMMARY = "Find services by their attributes.";

  private static final Operand PAIRS =
      Operand.pairs(
              "What they must have; * is any value. With none, each line of input is a query.")
          .optional();

  @Override
  public Syntax syntax() {
    return ServerOptions.syntax("regquery", SUMMARY).with(ServicePrinter.NAMES, JSON, PAIRS);
  }

  @Override
  public void run(Invocation call, Arguments given) throws IOException {
    RegistryFiles registry = RegistryAccess.files(call, given);
    ServicePrinter printer = new ServicePrinter(call, given);
    if (given.has(PAIRS)) {
      registry.find(given.values(PAIRS), printer);
      return;
    }
    Console console = call.console();
    for (String line = console.readLine("> "); line != null; line = console.readLine("> ")) {
      try {
        registry.find(LineParser.pairs(Words.split(line)), printer);
      } catch (NinepException | UsageException e) {
        call.fail(String.valueOf(e.getMessage()));
      }
    }
  }

  @Override
  public Collection<String> complete(Invocation call, LineParser line, String start)
      throws IOException {
    return RegistryAccess.complete(call, line, start);
  }
}
