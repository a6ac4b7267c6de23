package org.ninep.gogo.internal.shell;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import org.apache.felix.service.command.CommandSession;
import org.apache.felix.service.command.Process;
import org.jspecify.annotations.Nullable;
import org.ninep.gogo.internal.io.Console;
import org.ninep.gogo.internal.io.ProcessConsole;

/** The streams of one command in a Gogo pipeline. */
final class ShellConsole implements Console {
  private final CommandSession session;
  private final Process process;
  private final @Nullable LineEditor editor;

  ShellConsole(CommandSession session, Process process) {
    this.session = session;
    this.process = process;
    this.editor = LineEditor.of(session);
  }

  @Override
  public InputStream in() {
    return editor != null && isShellInput() ? editor.input() : process.in();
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
        : editor.askSecret(prompt);
  }
}
