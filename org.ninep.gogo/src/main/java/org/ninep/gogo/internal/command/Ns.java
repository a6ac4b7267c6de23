package org.ninep.gogo.internal.command;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.ninep.gogo.internal.io.Invocation;
import org.ninep.gogo.internal.io.JsonLine;
import org.ninep.gogo.internal.io.MountTable;
import org.ninep.gogo.internal.syntax.Arguments;
import org.ninep.gogo.internal.syntax.Syntax;
import org.ninep.protocol.support.Host;
import org.ninep.protocol.text.Words;

/** Prints the mount table as the commands that would make it, less passwords and certificates. */
final class Ns implements Subcommand {
  static final String SUMMARY = "Print the mount table.";

  @Override
  public Syntax syntax() {
    return new Syntax("ns", SUMMARY).with(JSON);
  }

  @Override
  public void run(Invocation call, Arguments given) throws IOException {
    for (MountTable.Entry entry : call.mounts().entries()) {
      String user = entry.source().credentials().user();
      String address = entry.source().addresses().get(0);
      String aname = entry.source().aname();
      if (given.has(JSON)) {
        call.out()
            .json(
                JsonLine.object(
                    "path", entry.path(), "address", address, "aname", aname, "user", user));
        continue;
      }
      List<String> words = new ArrayList<>(List.of("mount"));
      words.addAll(
          user.isEmpty() || user.equals(Host.user()) ? List.of() : List.of("--user", user));
      words.add(address);
      words.addAll(aname.isEmpty() ? List.of() : List.of(aname));
      words.add(entry.path());
      call.out().line(Words.join(words));
    }
  }
}
