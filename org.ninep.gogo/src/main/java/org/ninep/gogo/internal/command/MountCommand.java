package org.ninep.gogo.internal.command;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.ninep.gogo.internal.io.Context;
import org.ninep.gogo.internal.io.Mount;
import org.ninep.gogo.internal.io.MountTable;
import org.ninep.gogo.internal.io.Tree;
import org.ninep.protocol.NinepException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Adds to the mount table, once the server has let the user in. */
@Command(
    header = Summaries.MOUNT,
    customSynopsis = "mount [OPTION]... ADDRESS [ANAME] PATH",
    description =
        "ADDRESS is a dial string, or local. ANAME picks one tree, such as registry. The mount"
            + " hides any other at PATH until it is unmounted.")
final class MountCommand extends Action {
  @Mixin final Login login = new Login();

  @Parameters(hidden = true)
  List<String> words = new ArrayList<>();

  @Override
  void run(Context context) throws IOException {
    checkInShell(context);
    if (words.size() < 2 || words.size() > 3) {
      throw new Misuse("expected ADDRESS [ANAME] PATH");
    }
    String path = MountTable.clean(words.get(words.size() - 1));
    Mount mount = login.mount(context, words.get(0), words.size() == 3 ? words.get(1) : "");
    context.attach(mount);
    context.mounts().mount(path, mount);
  }

  static void checkInShell(Context context) throws NinepException {
    if (!context.inShell()) {
      throw new NinepException("only the shell has a mount table; give a command --address");
    }
  }

  @Override
  Collection<String> complete(Context context, String start) {
    return words.isEmpty()
        ? List.of(Mount.LOCAL)
        : Arrays.stream(Tree.values()).flatMap(t -> Stream.of(t.aname(), t.mountPoint())).toList();
  }
}
