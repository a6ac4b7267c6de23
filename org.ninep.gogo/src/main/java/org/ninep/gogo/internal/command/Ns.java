package org.ninep.gogo.internal.command;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.ninep.gogo.internal.io.Context;
import org.ninep.gogo.internal.io.Mount;
import org.ninep.gogo.internal.io.MountTable;
import org.ninep.protocol.support.Host;
import org.ninep.protocol.text.Words;
import picocli.CommandLine.Command;

/** Prints the mount table as the commands that would make it, less passwords and certificates. */
@Command(header = Summaries.NS, customSynopsis = "ns")
final class Ns extends Action {
  @Override
  void run(Context context) throws IOException {
    for (MountTable.Entry entry : context.mounts().entries()) {
      Mount mount = entry.mount();
      String user = mount.credentials().user();
      List<String> words = new ArrayList<>(List.of("mount"));
      words.addAll(
          user.isEmpty() || user.equals(Host.user()) ? List.of() : List.of("--user", user));
      words.add(mount.address());
      words.addAll(mount.aname().isEmpty() ? List.of() : List.of(mount.aname()));
      words.add(entry.path());
      context.out().line(Words.join(words));
    }
  }
}
