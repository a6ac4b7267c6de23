package org.ninep.gogo.internal.command;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.ninep.gogo.internal.io.Context;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.client.Fid;
import org.ninep.protocol.text.Words;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Writes to a service's file. */
@Command(header = Summaries.REGSET, customSynopsis = "regset [-m MNTPT] NAME ATTR VALUE...")
final class Regset extends RegistryAction {
  @Parameters(index = "0", paramLabel = "NAME", description = "The service.")
  String name = "";

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "ATTR VALUE",
      hideParamSyntax = true,
      description = "The attributes to add or change.")
  List<String> pairs = new ArrayList<>();

  @Override
  void run(Context context) throws IOException {
    checkPairs(pairs);
    Fid file = service(registry(context), name).open(OpenMode.OWRITE);
    request(file, Words.join(pairs));
    file.close();
  }

  @Override
  Collection<String> complete(Context context, String start) throws IOException {
    return name.isEmpty() ? serviceNames(context) : completePairs(context, pairs);
  }
}
