package org.ninep.gogo.internal.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.channels.ClosedByInterruptException;
import java.util.List;
import org.ninep.gogo.internal.io.Context;
import org.ninep.gogo.internal.io.Output;
import org.ninep.protocol.NinepException;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;

/** The table of commands. A command's classes are loaded only when it is used. */
public final class Commands {
  /** The names of the commands, in the order to list them. */
  public static final List<String> NAMES =
      List.of(
          "regquery",
          "register",
          "regset",
          "unregister",
          "regwatch",
          "regexport",
          "regimport",
          "csquery",
          "plumb",
          "plumbwatch",
          "rules",
          "9p",
          "status",
          "users",
          "adduser",
          "deluser",
          "mount",
          "unmount",
          "ns");

  private static final int FAILED = 1;
  private static final int MISUSED = 2;
  private static final int INTERRUPTED = 130;

  private Commands() {}

  static Action create(String name) {
    return switch (name) {
      case "regquery" -> new Regquery();
      case "register" -> new Register();
      case "regset" -> new Regset();
      case "unregister" -> new Unregister();
      case "regwatch" -> new Regwatch();
      case "regexport" -> new Regexport();
      case "regimport" -> new Regimport();
      case "csquery" -> new Csquery();
      case "plumb" -> new Plumb();
      case "plumbwatch" -> new Plumbwatch();
      case "rules" -> new Rules();
      case "9p" -> new NineP();
      case "status" -> new Status();
      case "users" -> new Users();
      case "adduser" -> new Adduser();
      case "deluser" -> new Deluser();
      case "mount" -> new MountCommand();
      case "unmount" -> new Unmount();
      case "ns" -> new Ns();
      default -> throw new IllegalArgumentException("no command " + name);
    };
  }

  /** As in Plan 9, options come first, and all that follows is text, whatever it starts with. */
  static CommandLine parser(String name, Object command) {
    return new CommandLine(command)
        .setCommandName(name)
        .setStopAtPositional(true)
        .setExpandAtFiles(false)
        .setOverwrittenOptionsAllowed(true)
        .setAllowOptionsAsOptionParameters(true)
        .setInterpolateVariables(false);
  }

  /** Returns what a command does, in a line. */
  public static String summary(String name) {
    return create(name).getClass().getAnnotation(CommandLine.Command.class).header()[0];
  }

  /** Runs the context's command, reports any failure in a line, and returns the exit status. */
  public static int run(Context context, List<String> args) {
    Action action = create(context.command());
    try (context) {
      CommandLine parser = parser(context.command(), action);
      if (parser.parseArgs(args.toArray(new String[0])).isUsageHelpRequested()) {
        context.out().write(usage(parser).getBytes(UTF_8));
      } else {
        action.run(context);
      }
      return context.finish() ? 0 : FAILED;
    } catch (ParameterException | Action.Misuse e) {
      context.warn(e.getMessage() + "; try " + context.command() + " --help");
      return MISUSED;
    } catch (InterruptedIOException | ClosedByInterruptException e) {
      return INTERRUPTED;
    } catch (Output.Closed e) {
      // That the next command of a pipeline has seen enough is no news.
      if (!context.console().writesPipe()) {
        context.warn("cannot write the output");
      }
      return FAILED;
    } catch (IOException | RuntimeException e) {
      context.warn(NinepException.from(e).getMessage());
      return FAILED;
    }
  }

  private static String usage(CommandLine parser) {
    CommandSpec spec = parser.getCommandSpec();
    spec.usageMessage().sortOptions(false);
    spec.parser().separator(" ");
    return parser.getUsageMessage(CommandLine.Help.Ansi.OFF);
  }
}
