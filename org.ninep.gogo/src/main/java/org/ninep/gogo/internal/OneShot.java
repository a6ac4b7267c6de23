package org.ninep.gogo.internal;

import java.util.ArrayList;
import java.util.List;
import org.ninep.gogo.internal.command.Commands;
import org.ninep.gogo.internal.io.Console;
import org.ninep.gogo.internal.io.Invocation;
import org.ninep.gogo.internal.io.Launcher;
import org.ninep.gogo.internal.io.ProcessConsole;
import org.ninep.protocol.client.Dialer;

/** Runs {@code ninep COMMAND ARGS...}. Nothing that it loads needs Gogo or OSGi. */
public final class OneShot {
  private OneShot() {}

  /**
   * Runs a command on this process's standard streams.
   *
   * @param args the command's name and its arguments
   * @return the exit status: 0, 1 for a failure, or 2 for a command line that makes no sense
   */
  public static int run(Launcher launcher, Dialer dialer, List<String> args) {
    return run(launcher, dialer, args, new ProcessConsole());
  }

  /** Runs a command on other streams. */
  public static int run(Launcher launcher, Dialer dialer, List<String> args, Console console) {
    List<String> words = new ArrayList<>(args);
    // Other programs take such an option before their command, so people type it there.
    int before = 0;
    if (!words.isEmpty() && words.get(0).startsWith("--namespace")) {
      before = words.get(0).indexOf('=') < 0 ? 2 : 1;
    }
    String name = words.size() > before ? words.remove(before) : "help";
    return Commands.run(new Invocation(name, console, dialer, launcher), words);
  }
}
