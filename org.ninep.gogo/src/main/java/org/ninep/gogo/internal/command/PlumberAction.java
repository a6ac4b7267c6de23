package org.ninep.gogo.internal.command;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ninep.gogo.internal.io.Context;
import org.ninep.gogo.internal.io.Place;
import org.ninep.gogo.internal.io.Tree;
import org.ninep.protocol.Stat;
import picocli.CommandLine.Option;

/** A command of the plumber. */
abstract class PlumberAction extends ServerAction {
  @Option(
      names = "-m",
      paramLabel = "MNTPT",
      order = 70,
      description = "Use the plumber mounted here, not at /mnt/plumb.")
  @Nullable String mountPoint;

  final Place plumber(Context context) throws IOException {
    return directory(context, Tree.PLUMB, mountPoint);
  }

  final List<String> ports(Context context) throws IOException {
    return plumber(context).list().stream()
        .map(Stat::name)
        .filter(name -> !name.equals("send") && !name.equals("rules"))
        .toList();
  }
}
