package org.ninep.gogo.internal.command;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.ninep.gogo.internal.io.Context;
import org.ninep.gogo.internal.io.Mount;
import org.ninep.gogo.internal.io.MountTable;
import org.ninep.gogo.internal.io.Place;
import org.ninep.gogo.internal.io.Tree;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A command that works on a directory of the mount table, or on a server at an address. */
abstract class ServerAction extends Action {
  @Option(
      names = "--address",
      paramLabel = "ADDRESS",
      order = 80,
      description = "Use the server at this dial string.")
  @Nullable String address;

  @Mixin final Login login = new Login();

  /**
   * Finds the directory to work in.
   *
   * @param tree what it is, or null for the root of a whole name space
   * @param path where it is, or null for its usual place
   */
  final Place directory(Context context, @Nullable Tree tree, @Nullable String path)
      throws IOException {
    if (address == null) {
      login.refuse();
      return context.place(path != null ? path : tree != null ? tree.mountPoint() : "/");
    }
    Mount server = login.mount(context, address, "");
    if (path == null && tree != null) {
      return context.place(server, tree);
    }
    String clean = MountTable.clean(path == null ? "/" : path);
    return new Place(context.attach(server), clean, clean);
  }
}
