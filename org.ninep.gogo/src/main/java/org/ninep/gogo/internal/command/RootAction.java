package org.ninep.gogo.internal.command;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ninep.gogo.internal.io.Context;
import org.ninep.gogo.internal.io.Place;
import org.ninep.protocol.text.Words;
import picocli.CommandLine.Option;

/** A command of a whole server. */
abstract class RootAction extends ServerAction {
  @Option(
      names = "-m",
      paramLabel = "MNTPT",
      order = 70,
      description = "Use the server whose root is mounted here, not at /.")
  @Nullable String mountPoint;

  final Place root(Context context) throws IOException {
    return directory(context, null, mountPoint);
  }

  final Place users(Context context) throws IOException {
    return root(context).resolve(".users");
  }

  static List<String> names(Place users) throws IOException {
    return Words.split(String.join("\n", users.lines()));
  }
}
