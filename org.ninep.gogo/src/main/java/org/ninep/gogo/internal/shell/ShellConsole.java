package org.ninep.gogo.internal.shell;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.IntSupplier;
import org.apache.felix.service.command.CommandSession;
import org.apache.felix.service.command.Job;
import org.apache.felix.service.command.Process;
import org.jspecify.annotations.Nullable;
import org.ninep.gogo.internal.io.Console;
import org.ninep.gogo.internal.io.ProcessConsole;
import org.ninep.protocol.support.Printable;

/** The streams of one command in a Gogo pipeline. */
final class ShellConsole implements Console {
  private final CommandSession session;
  private final Process process;
  private final @Nullable LineEditor editor;
  private final InputStream in;

  ShellConsole(CommandSession session, Process process) {
    this.session = session;
    this.process = process;
    this.editor = LineEditor.of(session);
    this.in = editor != null && isShellInput() ? new TypedLines(editor) : process.in();
  }

  @Override
  public InputStream in() {
    return in;
  }

  @Override
  public @Nullable String readLine(String prompt) throws IOException {
    return editor != null && isShellInput() && !editor.isDumb()
        ? editor.readLine(prompt, false)
        : Console.super.readLine(prompt);
  }

  /**
   * Runs a command. Gogo answers Ctrl-C with the name of an exception, so a command that has the
   * terminal to itself takes the key instead.
   */
  int run(IntSupplier command) {
    Job job = process.job();
    if (editor == null
        || job.status() != Job.Status.Foreground
        || job.processes().size() > 1
        || job.parent() != null) {
      return command.getAsInt();
    }
    Thread thread = Thread.currentThread();
    Runnable untrap =
        editor.trapInterrupt(
            () -> {
              boolean ours = job.status() == Job.Status.Foreground;
              if (ours) {
                thread.interrupt();
              }
              return ours;
            });
    try {
      return command.getAsInt();
    } finally {
      untrap.run();
      if (Thread.interrupted()) {
        editor.endLine();
      }
    }
  }

  @Override
  public PrintStream out() {
    return process.out();
  }

  @Override
  public PrintStream err() {
    return process.err();
  }

  /** Gogo says "tty" of whatever is not piped or redirected within the shell. */
  private boolean isShellInput() {
    return process.isTty(0);
  }

  @Override
  public boolean readsTerminal() {
    return isShellInput() && editor != null && (!editor.isDumb() || ProcessConsole.isTerminal(0));
  }

  @Override
  public boolean writesTerminal() {
    return process.isTty(1) && (editor == null || !editor.isDumb() || ProcessConsole.isTerminal(1));
  }

  @Override
  public boolean errorsToTerminal() {
    return process.isTty(2) && editor != null && !editor.isDumb();
  }

  @Override
  public boolean writesPipe() {
    List<Process> pipeline = process.job().processes();
    return pipeline.indexOf(process) < pipeline.size() - 1;
  }

  @Override
  public Path directory() {
    Path directory = session.currentDir();
    return (directory == null ? Path.of("") : directory).toAbsolutePath().normalize();
  }

  @Override
  public String askSecret(String prompt) throws IOException {
    return editor == null || editor.isDumb()
        ? new ProcessConsole().askSecret(prompt)
        : Objects.requireNonNullElse(editor.readLine(Printable.escape(prompt), true), "");
  }
}
