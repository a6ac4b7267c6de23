package org.ninep.gogo.internal.command;

import java.io.IOException;
import java.util.Collection;
import org.ninep.gogo.internal.io.Invocation;
import org.ninep.gogo.internal.syntax.Arguments;
import org.ninep.gogo.internal.syntax.LineParser;
import org.ninep.gogo.internal.syntax.Operand;
import org.ninep.gogo.internal.syntax.Syntax;
import org.ninep.gogo.internal.syntax.UsageException;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;
import org.ninep.registry.RegistryFiles;

/** Takes attributes away, one at a time. */
final class Regunset implements Subcommand {
  static final String SUMMARY = "Take attributes away from a service.";

  private static final Operand NAME = Operand.word("NAME", "The service.");
  private static final Operand ATTRIBUTES =
      Operand.words("ATTR", "The attributes. One that it does not have is no error.");

  @Override
  public Syntax syntax() {
    return ServerOptions.syntax("regunset", SUMMARY).with(NAME, ATTRIBUTES);
  }

  @Override
  public void run(Invocation call, Arguments given) throws IOException {
    for (String attribute : given.values(ATTRIBUTES)) {
      if (attribute.contains("=") && !given.endedOptions()) {
        throw new UsageException(
            "give the attribute without its value, not " + Printable.excerpt(attribute));
      }
    }
    RegistryFiles registry = RegistryAccess.files(call, given);
    try {
      for (String attribute : given.values(ATTRIBUTES)) {
        registry.unset(given.value(NAME), attribute);
      }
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
