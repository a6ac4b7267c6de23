package org.ninep.gogo.internal.command;

import java.io.IOException;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.ninep.gogo.internal.io.Invocation;
import org.ninep.gogo.internal.io.MountSource;
import org.ninep.gogo.internal.io.MountTable;
import org.ninep.gogo.internal.io.StandardTree;
import org.ninep.gogo.internal.syntax.Arguments;
import org.ninep.gogo.internal.syntax.LineParser;
import org.ninep.gogo.internal.syntax.Operand;
import org.ninep.gogo.internal.syntax.Syntax;
import org.ninep.protocol.NinepException;

/** Adds to the mount table, once the server has let the user in. */
final class MountCommand implements Subcommand {
  static final String SUMMARY = "Put a server's tree in the mount table of the server's prompt.";

  private static final Operand ADDRESS =
      Operand.word("ADDRESS", "HOST:PORT, a dial string, or local.");
  private static final Operand ANAME =
      Operand.word("ANAME", "One tree, such as registry.").optional();
  private static final Operand PATH =
      Operand.word(
          "PATH", "Where to put it. It hides any other mount there until it is unmounted.");

  @Override
  public Syntax syntax() {
    return new Syntax("mount", SUMMARY).with(ADDRESS, ANAME, PATH).with(LoginOptions.GROUP);
  }

  @Override
  public void run(Invocation call, Arguments given) throws IOException {
    checkInShell(call);
    String path = MountTable.clean(given.value(PATH));
    MountSource source =
        LoginOptions.source(call, given, given.values(ADDRESS), given.value(ANAME, ""));
    call.attach(source);
    call.mounts().mount(path, source);
  }

  static void checkInShell(Invocation call) throws NinepException {
    if (!call.inShell()) {
      throw new NinepException("only the shell has a mount table; give a command --address");
    }
  }

  @Override
  public Collection<String> complete(Invocation call, LineParser line, String start) {
    return ADDRESS.equals(line.expected())
        ? List.of(MountSource.LOCAL)
        : Arrays.stream(StandardTree.values())
            .flatMap(tree -> Stream.of(tree.aname(), tree.mountPoint()))
            .toList();
  }
}
