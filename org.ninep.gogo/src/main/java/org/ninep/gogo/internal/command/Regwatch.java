package org.ninep.gogo.internal.command;

import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;
import org.ninep.gogo.internal.io.Console;
import org.ninep.gogo.internal.io.Context;
import org.ninep.gogo.internal.io.FidInput;
import org.ninep.gogo.internal.io.Place;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.client.Fid;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Follows {@code .changes}. */
@Command(
    header = Summaries.REGWATCH,
    customSynopsis = "regwatch [-m MNTPT] [-c COUNT] [-v VERSION]",
    description = "Each line is VERSION add|change|remove NAME [ATTR VALUE]...")
final class Regwatch extends RegistryAction {
  @Option(names = "-c", paramLabel = "COUNT", order = 1, description = "Stop after this many.")
  long count = Long.MAX_VALUE;

  @Option(
      names = "-v",
      paramLabel = "VERSION",
      order = 2,
      description = "Start after this version, not now.")
  @Nullable String version;

  @Override
  void run(Context context) throws IOException {
    Place place = registry(context).resolve(".changes");
    Fid file = place.open(version == null ? OpenMode.OREAD : OpenMode.ORDWR);
    if (version != null) {
      request(file, version);
    }
    InputStream changes = new FidInput(file);
    for (long seen = 0; seen < count; seen++) {
      String line = Console.readLine(changes);
      if (line == null) {
        return;
      }
      context.out().line(line);
    }
  }
}
