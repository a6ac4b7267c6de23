package org.ninep.gogo.internal.command;

import java.io.IOException;
import java.util.Collection;
import org.ninep.gogo.internal.io.Invocation;
import org.ninep.gogo.internal.syntax.Arguments;
import org.ninep.gogo.internal.syntax.LineParser;
import org.ninep.gogo.internal.syntax.Operand;
import org.ninep.gogo.internal.syntax.Syntax;
import org.ninep.protocol.NinepException;
import org.ninep.registry.RegistryFiles;

/** Writes to a service's file. */
final class Regset implements Subcommand {
  static final String SUMMARY = "Add or change attributes of a service.";

  private static final Operand NAME = Operand.word("NAME", "The service.");
  private static final Operand PAIRS = Operand.pairs("The attributes to add or change.");

  @Override
  public Syntax syntax() {
    return ServerOptions.syntax("regset", SUMMARY).with(NAME, PAIRS);
  }

  @Override
  public void run(Invocation call, Arguments given) throws IOException {
    RegistryFiles registry = RegistryAccess.files(call, given);
    try {
      registry.update(given.value(NAME), given.values(PAIRS));
    } catch (NinepException e) {
      throw RegistryAccess.about(given.value(NAME), e);
    }
  }

  @Override
  public Collection<String> complete(Invocation call, LineParser line, String start)
      throws IOException {
    return RegistryAccess.complete(call, line, start);
  }
}
