package org.ninep.gogo.internal.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Collection;
import org.ninep.gogo.internal.io.Context;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.text.Words;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Writes a name alone to {@code .users}. */
@Command(header = Summaries.DELUSER, customSynopsis = "deluser [-m MNTPT] NAME")
final class Deluser extends RootAction {
  @Parameters(paramLabel = "NAME", description = "The user.")
  String name = "";

  @Override
  void run(Context context) throws IOException {
    users(context).write(OpenMode.OWRITE, (Words.quote(name) + "\n").getBytes(UTF_8));
  }

  @Override
  Collection<String> complete(Context context, String start) throws IOException {
    return names(users(context));
  }
}
