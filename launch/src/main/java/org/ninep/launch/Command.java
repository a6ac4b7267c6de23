package org.ninep.launch;

import java.io.IOException;
import java.util.List;
import org.ninep.gogo.internal.OneShot;
import org.ninep.gogo.internal.io.Launcher;
import org.ninep.gogo.internal.syntax.Syntax;
import org.ninep.protocol.client.Dialer;

/** {@code ninep COMMAND ARGS...}: one shell command against a running server, with no framework. */
public final class Command implements Launcher {
  private Command() {}

  /** Runs the command, and exits with its status. */
  public static void main(String[] args) throws IOException {
    if (Boolean.getBoolean("ninep.rehearsal")) {
      CommandRehearsal.run(new Command());
      System.exit(0);
    }
    System.exit(OneShot.run(new Command(), Dialer.standard(), List.of(args)));
  }

  @Override
  public String version() {
    return String.valueOf(Command.class.getPackage().getImplementationVersion());
  }

  @Override
  public Syntax serverSyntax() {
    return Flags.SYNTAX;
  }
}
