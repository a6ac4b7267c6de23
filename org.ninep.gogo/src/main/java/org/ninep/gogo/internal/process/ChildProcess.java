package org.ninep.gogo.internal.process;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.ninep.gogo.internal.io.ProcessConsole;
import org.ninep.protocol.support.Printable;

/** A program that stands in this process's place: it has its streams and gets its signals. */
public final class ChildProcess {
  /** Java keeps QUIT for itself. The signals of job control reach a whole process group. */
  private static final List<String> SIGNALS = List.of("HUP", "INT", "TERM", "USR1", "USR2");

  private final Process process;

  /** Says that a program could not be started. */
  public static final class NotStarted extends IOException {
    private final int status;

    NotStarted(String text, int status) {
      super(text);
      this.status = status;
    }

    /** Returns the exit status that a shell would give: 127 if it is not there, else 126. */
    public int status() {
      return status;
    }
  }

  private ChildProcess(Process process) {
    this.process = process;
  }

  /** Starts a program, with no shell. */
  public static ChildProcess start(List<String> command, Path directory) throws NotStarted {
    // The handlers come first, so that no signal can end this process and leave the child behind.
    CompletableFuture<Process> started = new CompletableFuture<>();
    Signals signals =
        Signals.trap(
            SIGNALS,
            name -> {
              var unused = started.thenAccept(p -> forward(name, p));
            });
    try {
      Process process = builder(command, directory).inheritIO().start();
      started.complete(process);
      var unused = process.onExit().thenRun(signals::close);
      return new ChildProcess(process);
    } catch (IOException e) {
      signals.close();
      String why = String.valueOf((e.getCause() == null ? e : e.getCause()).getMessage());
      throw new NotStarted(
          "cannot run "
              + Printable.excerpt(command.get(0))
              + ": "
              + why.replaceFirst("^.*?error[=:] ?\\d+,? ", "").replaceFirst("^\\((.*)\\) *$", "$1"),
          why.matches("(?s).*error[=:] ?2\\b.*") ? 127 : 126);
    }
  }

  /** The launcher may have changed the locale for Java's sake, which is no business of a child. */
  static ProcessBuilder builder(List<String> command, Path directory) {
    ProcessBuilder builder = new ProcessBuilder(command).directory(directory.toFile());
    String[] original = System.getProperty("ninep.locale", "").split("=", 2);
    if (original.length == 2 && original[1].isEmpty()) {
      builder.environment().remove(original[0]);
    } else if (original.length == 2) {
      builder.environment().put(original[0], original[1]);
    }
    return builder;
  }

  /** Waits for the program to end, and returns its status: 128 and the signal if one ended it. */
  public int await() throws InterruptedIOException {
    try {
      return process.waitFor();
    } catch (InterruptedException e) {
      process.destroy();
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    }
  }

  private static void forward(String signal, Process process) {
    // Ctrl-C has reached the child already, and many programs take a second one as "at once".
    if (!process.isAlive() || (signal.equals("INT") && hasTheTerminal())) {
      return;
    } else if (signal.equals("TERM")) {
      process.toHandle().destroy();
      return;
    }
    try {
      new ProcessBuilder("sh", "-c", "kill -s \"$0\" \"$1\"", signal, Long.toString(process.pid()))
          .start();
    } catch (IOException e) {
      System.err.println("regrun: cannot pass on SIG" + signal + " without sh on the PATH");
    }
  }

  /** Returns whether this process is in its terminal's foreground process group. */
  private static boolean hasTheTerminal() {
    try {
      String stat = Files.readString(Path.of("/proc/self/stat"));
      String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
      return fields[2].equals(fields[5]);
    } catch (IOException notLinux) {
      return ProcessConsole.isTerminal(0);
    }
  }
}
