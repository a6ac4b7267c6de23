package org.ninep.gogo.internal.command;

import java.io.IOException;
import java.util.Collection;
import org.ninep.gogo.internal.io.Context;
import org.ninep.gogo.internal.io.MountTable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Takes from the mount table. */
@Command(header = Summaries.UNMOUNT, customSynopsis = "unmount PATH")
final class Unmount extends Action {
  @Parameters(paramLabel = "PATH", description = "Where the mount is.")
  String path = "";

  @Override
  void run(Context context) throws IOException {
    MountCommand.checkInShell(context);
    context.mounts().unmount(path);
  }

  @Override
  Collection<String> complete(Context context, String start) {
    return context.mounts().entries().stream().map(MountTable.Entry::path).toList();
  }
}
