package org.ninep.gogo.internal.command;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.ninep.gogo.internal.io.Context;
import org.ninep.gogo.internal.io.Place;
import org.ninep.protocol.NinepException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Removes services' files. */
@Command(header = Summaries.UNREGISTER, customSynopsis = "unregister [-m MNTPT] NAME...")
final class Unregister extends RegistryAction {
  @Parameters(arity = "1..*", paramLabel = "NAME", description = "The services.")
  List<String> names = new ArrayList<>();

  @Override
  void run(Context context) throws IOException {
    Place registry = registry(context);
    for (String name : names) {
      try {
        service(registry, name).remove();
      } catch (NinepException e) {
        context.fail(e.getMessage());
      }
    }
    context.sweep();
  }

  @Override
  Collection<String> complete(Context context, String start) throws IOException {
    return serviceNames(context);
  }
}
