package org.ninep.gogo.internal;

import java.util.List;
import org.ninep.gogo.internal.command.Commands;
import org.ninep.gogo.internal.io.Console;
import org.ninep.gogo.internal.io.Context;
import org.ninep.gogo.internal.io.MountTable;
import org.ninep.gogo.internal.io.ProcessConsole;
import org.ninep.protocol.client.Dialer;
import org.ninep.protocol.support.Printable;

/** Runs {@code ninep COMMAND ARGS...}. Nothing that it loads needs Gogo or OSGi. */
public final class OneShot {
  private static final int MISUSED = 2;

  private OneShot() {}

  /**
   * Runs a command on this process's standard streams.
   *
   * @param args the command's name and its arguments
   * @return the exit status: 0, 1 for a failure, or 2 for a command line that makes no sense
   */
  public static int run(Dialer dialer, List<String> args) {
    return run(dialer, args, new ProcessConsole());
  }

  static int run(Dialer dialer, List<String> args, Console console) {
    String name = args.isEmpty() ? "help" : args.get(0);
    if (name.equals("help") && (args.size() < 2 || args.get(1).equals("--help"))) {
      console.out().println("Usage: ninep COMMAND [--help] [ARG]...");
      for (String command : Commands.NAMES) {
        console.out().printf("  %-11s %s%n", command, Commands.summary(command));
      }
      return 0;
    } else if (name.equals("help")) {
      return run(dialer, List.of(args.get(1), "--help"), console);
    } else if (!Commands.NAMES.contains(name)) {
      console.err().println("ninep: no command " + Printable.excerpt(name) + "; try ninep help");
      return MISUSED;
    }
    Context context = new Context(name, console, dialer, new MountTable(), null);
    return Commands.run(context, args.subList(1, args.size()));
  }
}
