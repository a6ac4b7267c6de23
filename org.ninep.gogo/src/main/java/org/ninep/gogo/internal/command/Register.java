package org.ninep.gogo.internal.command;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.ninep.gogo.internal.io.FidInput;
import org.ninep.gogo.internal.io.Invocation;
import org.ninep.gogo.internal.io.StandardTree;
import org.ninep.gogo.internal.syntax.Arguments;
import org.ninep.gogo.internal.syntax.LineParser;
import org.ninep.gogo.internal.syntax.Operand;
import org.ninep.gogo.internal.syntax.Option;
import org.ninep.gogo.internal.syntax.Syntax;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.client.Fid;
import org.ninep.registry.RegistryFiles;

/** Registers a service, and sees to it that its file stays open if it must. */
final class Register implements Subcommand {
  static final String SUMMARY = "Register a service.";

  private static final Option PERSIST =
      Option.flag("-p", "Keep it until it is removed: add persist=1.");
  private static final Operand NAME = Operand.word("NAME", "Its name, often its dial string.");
  private static final Operand PAIRS = Operand.pairs("Its attributes.").optional();

  @Override
  public Syntax syntax() {
    return ServerOptions.syntax("register", SUMMARY)
        .explain(
            "Without persist or lease, the command waits, and the service leaves when it is ended."
                + " At the server's prompt it returns, and the service leaves with the server.")
        .with(PERSIST, NAME, PAIRS);
  }

  @Override
  public void run(Invocation call, Arguments given) throws IOException {
    String name = given.value(NAME);
    List<String> pairs = new ArrayList<>(given.values(PAIRS));
    pairs.addAll(given.has(PERSIST) ? List.of("persist", "1") : List.of());
    Fid registry = ServerOptions.walk(call, given, StandardTree.REGISTRY);
    Fid file = new RegistryFiles(registry).register(name, pairs);
    Map<String, String> attributes = RegistryAccess.attributes(pairs);
    if (isSet(attributes.get("persist")) || isSet(attributes.get("lease"))) {
      file.clunk();
    } else if (call.inShell()) {
      call.hold(file);
    } else {
      hold(call, name, registry, file);
    }
  }

  /** Returns whether a value starts with a number other than zero. */
  private static boolean isSet(@Nullable String value) {
    return value != null && value.matches("[-+]?0*[1-9].*");
  }

  private static void hold(Invocation call, String name, Fid registry, Fid file)
      throws IOException {
    if (call.console().writesTerminal()) {
      call.warn("holding " + name + " until Ctrl-C; -p would make it stay");
    }
    FidInput events = new FidInput(registry.open("event", OpenMode.OREAD));
    do {
      try {
        file.stat();
      } catch (NinepException e) {
        throw new NinepException(name + " has left the registry: " + e.getMessage());
      }
    } while (events.next().length > 0);
    throw new NinepException("the registry has ended");
  }

  @Override
  public Collection<String> complete(Invocation call, LineParser line, String start)
      throws IOException {
    return NAME.equals(line.expected()) ? List.of() : RegistryAccess.complete(call, line, start);
  }
}
