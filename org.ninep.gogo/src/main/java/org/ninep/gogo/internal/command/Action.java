package org.ninep.gogo.internal.command;

import java.io.IOException;
import java.util.Collection;
import java.util.List;
import org.ninep.gogo.internal.io.Context;
import picocli.CommandLine.Option;

/** A command. Picocli fills in the fields of a new instance for each run. */
abstract class Action {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      order = 99,
      description = "Print this.")
  boolean help;

  /** Says that the arguments make no sense. */
  static final class Misuse extends IOException {
    Misuse(String text) {
      super(text);
    }
  }

  /** Does the work. It need close no fid, since the context hangs up afterwards. */
  abstract void run(Context context) throws IOException;

  /** Returns what the next argument could be, given those so far and its own start. */
  Collection<String> complete(Context context, String start) throws IOException {
    return List.of();
  }
}
