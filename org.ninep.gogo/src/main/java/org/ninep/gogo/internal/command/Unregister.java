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

/** Removes services' files. */
final class Unregister implements Subcommand {
  static final String SUMMARY = "Remove services.";

  private static final Operand NAMES = Operand.words("NAME", "The services.");

  @Override
  public Syntax syntax() {
    return ServerOptions.syntax("unregister", SUMMARY).with(NAMES);
  }

  @Override
  public void run(Invocation call, Arguments given) throws IOException {
    RegistryFiles registry = RegistryAccess.files(call, given);
    for (String name : given.values(NAMES)) {
      try {
        registry.remove(name);
      } catch (NinepException e) {
        call.fail(RegistryAccess.about(name, e).getMessage());
      }
    }
    call.sweep();
  }

  @Override
  public Collection<String> complete(Invocation call, LineParser line, String start)
      throws IOException {
    return RegistryAccess.complete(call, line, start);
  }
}
