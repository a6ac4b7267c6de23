package org.ninep.gogo.internal.command;

import java.io.IOException;
import org.ninep.gogo.internal.io.Invocation;
import org.ninep.gogo.internal.syntax.Arguments;
import org.ninep.gogo.internal.syntax.Operand;
import org.ninep.gogo.internal.syntax.Syntax;

/** Takes from the mount table. */
final class Unmount implements Subcommand {
  static final String SUMMARY = "Undo the latest mount at a path.";

  private static final Operand PATH = Operand.word("MNTPT", "Where the mount is.");

  @Override
  public Syntax syntax() {
    return new Syntax("unmount", SUMMARY).with(PATH);
  }

  @Override
  public void run(Invocation call, Arguments given) throws IOException {
    MountCommand.checkInShell(call);
    call.mounts().unmount(given.value(PATH));
  }
}
