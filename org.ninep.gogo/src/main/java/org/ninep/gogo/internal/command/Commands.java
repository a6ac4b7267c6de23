package org.ninep.gogo.internal.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.net.SocketTimeoutException;
import java.nio.channels.ClosedByInterruptException;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ninep.gogo.internal.io.Invocation;
import org.ninep.gogo.internal.io.StandardOutput;
import org.ninep.gogo.internal.syntax.Arguments;
import org.ninep.gogo.internal.syntax.CompletionScripts;
import org.ninep.gogo.internal.syntax.Option;
import org.ninep.gogo.internal.syntax.Spelling;
import org.ninep.gogo.internal.syntax.Syntax;
import org.ninep.gogo.internal.syntax.UsageException;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;

/** The table of commands, and how any of them is run. */
public final class Commands {
  /** The commands of a Gogo shell, in the order to list them. */
  public static final List<String> IN_SHELL =
      List.of(
          "plumb",
          "plumbwatch",
          "plumblog",
          "rules",
          "regquery",
          "register",
          "regset",
          "regunset",
          "unregister",
          "regwait",
          "regwatch",
          "regexport",
          "regimport",
          "csquery",
          "9p",
          "status",
          "users",
          "adduser",
          "deluser",
          "mount",
          "unmount",
          "ns",
          "version");

  /** The commands that need a process of their own, or whose names Gogo has for other things. */
  private static final List<String> ONE_SHOT_ONLY =
      List.of("regrun", "srv", "stop", "help", "completion", "manual");

  private static final int FAILED = 1;
  private static final int MISUSED = 2;
  private static final int INTERRUPTED = 130;

  private Commands() {}

  static @Nullable Subcommand find(String name) {
    return switch (name) {
      case "plumb" -> new Plumb();
      case "plumbwatch" -> new Plumbwatch();
      case "plumblog" -> new Plumblog();
      case "rules" -> new RulesCommand();
      case "regquery" -> new Regquery();
      case "register" -> new Register();
      case "regset" -> new Regset();
      case "regunset" -> new Regunset();
      case "unregister" -> new Unregister();
      case "regwait" -> new Regwait();
      case "regwatch" -> new Regwatch();
      case "regexport" -> new Regexport();
      case "regimport" -> new Regimport();
      case "csquery" -> new Csquery();
      case "9p" -> new NineP();
      case "status" -> new StatusCommand();
      case "users" -> new UsersCommand();
      case "adduser" -> new Adduser();
      case "deluser" -> new Deluser();
      case "mount" -> new MountCommand();
      case "unmount" -> new Unmount();
      case "ns" -> new Ns();
      case "regrun" -> new Regrun();
      case "srv" -> new Srv();
      case "stop" -> new StopCommand();
      case "version" -> new VersionCommand();
      case "help" -> new HelpCommand();
      case "completion" -> new CompletionCommand();
      case "manual" -> new ManualCommand();
      case CompletionScripts.COMPLETE -> new CompleteWord();
      default -> null;
    };
  }

  /** Returns the definition of a command that exists. */
  public static Syntax syntax(String name) {
    return requireNonNull(find(name)).syntax();
  }

  /** Returns the definition of every command. */
  public static List<Syntax> all() {
    return Stream.concat(IN_SHELL.stream(), ONE_SHOT_ONLY.stream()).map(Commands::syntax).toList();
  }

  static String unknown(String name) {
    String hint = Spelling.hint(name, all().stream().map(Syntax::name).toList());
    return "no command " + Printable.excerpt(name) + (hint.isEmpty() ? "; try ninep help" : hint);
  }

  /** Runs a command, reports any failure in a line, and returns the exit status. */
  public static int run(Invocation call, List<String> args) {
    Subcommand command = find(call.command());
    if (command == null) {
      call.printError("ninep: " + unknown(call.command()));
      return MISUSED;
    }
    try (call) {
      Syntax syntax = command.syntax();
      Arguments given = syntax.parse(command instanceof CompleteWord ? plain(args) : args);
      if (given.has(Option.HELP)) {
        call.out().write(syntax.help(call.inShell() ? "" : "ninep ").getBytes(UTF_8));
      } else {
        ServerOptions.applyNamespace(call, given);
        command.run(call, given);
      }
      return call.finish();
    } catch (UsageException e) {
      String text = e.getMessage();
      call.warn(text.endsWith("?") ? text : text + "; try " + call.command() + " --help");
      return MISUSED;
    } catch (UncheckedIOException e) {
      return report(call, requireNonNull(e.getCause()));
    } catch (IOException | RuntimeException e) {
      return report(call, e);
    }
  }

  private static int report(Invocation call, Exception failure) {
    if (isInterrupt(failure)) {
      return INTERRUPTED;
    } else if (!(failure instanceof StandardOutput.Closed)) {
      call.warn(NinepException.from(failure).getMessage());
    } else if (!call.console().writesPipe()) {
      // That the next command of a pipeline has seen enough is no news.
      call.warn("cannot write the output");
    }
    return FAILED;
  }

  private static List<String> plain(List<String> args) {
    return Stream.concat(Stream.of("--"), args.stream()).toList();
  }

  private static boolean isInterrupt(Exception e) {
    return Thread.currentThread().isInterrupted()
        || e instanceof ClosedByInterruptException
        || (e instanceof InterruptedIOException && !(e instanceof SocketTimeoutException));
  }
}
