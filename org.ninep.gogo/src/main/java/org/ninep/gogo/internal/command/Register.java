package org.ninep.gogo.internal.command;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.ninep.gogo.internal.io.Context;
import org.ninep.gogo.internal.io.Place;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.client.Fid;
import org.ninep.protocol.text.Words;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Writes to {@code new}, and sees to it that the file stays open if it must. */
@Command(
    header = Summaries.REGISTER,
    customSynopsis = "register [-m MNTPT] [-p] NAME [ATTR VALUE]...",
    description =
        "Without persist or lease, the service leaves when the shell ends. Outside the shell the"
            + " command then waits, and the service leaves with it.")
final class Register extends RegistryAction {
  @Option(names = "-p", order = 1, description = "Keep it until it is removed: add persist 1.")
  boolean persist;

  @Parameters(index = "0", paramLabel = "NAME", description = "Often its dial string.")
  String name = "";

  @Parameters(
      index = "1..*",
      paramLabel = "ATTR VALUE",
      hideParamSyntax = true,
      description = "Its description.")
  List<String> pairs = new ArrayList<>();

  @Override
  void run(Context context) throws IOException {
    checkPairs(pairs);
    List<String> words = new ArrayList<>(pairs);
    words.addAll(persist ? List.of("persist", "1") : List.of());
    boolean lasts = isSet("persist", words) || isSet("lease", words);
    words.add(0, name);
    Place registry = registry(context);
    Fid file = registry.resolve("new").open(OpenMode.ORDWR);
    request(file, Words.join(words));
    if (lasts) {
      file.close();
    } else if (context.inShell()) {
      context.hold(registry, file);
    } else {
      hold(context, registry, file);
    }
  }

  /** Returns whether an attribute's last value starts with a number other than zero. */
  private static boolean isSet(String attr, List<String> pairs) {
    for (int i = pairs.size() - 2; i >= 0; i -= 2) {
      if (pairs.get(i).equals(attr)) {
        return pairs.get(i + 1).matches("[-+]?0*[1-9].*");
      }
    }
    return false;
  }

  private void hold(Context context, Place registry, Fid file) throws IOException {
    if (context.console().writesTerminal()) {
      context.warn("holding " + name + " until Ctrl-C; -p would make it stay");
    }
    Fid event = registry.resolve("event").open(OpenMode.OREAD);
    do {
      try {
        file.stat();
      } catch (NinepException e) {
        throw new NinepException(name + " has left the registry: " + e.getMessage());
      }
    } while (event.read(0, event.iounit()).length > 0);
    throw new NinepException("the registry has ended");
  }

  @Override
  Collection<String> complete(Context context, String start) throws IOException {
    return name.isEmpty() ? List.of() : completePairs(context, pairs);
  }
}
