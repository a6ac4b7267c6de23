package org.ninep.gogo.internal.io;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The standard streams of one command, and what else it needs from whatever runs it. */
public interface Console {
  /** Returns standard input, which the command must not close. */
  InputStream in();

  /** Returns standard output. */
  PrintStream out();

  /** Returns standard error. */
  PrintStream err();

  /** Returns whether a person types standard input. */
  boolean readsTerminal();

  /** Returns whether a person sees standard output. */
  boolean writesTerminal();

  /** Returns whether a person sees standard error. */
  boolean errorsToTerminal();

  /** Returns whether another command reads standard output. */
  boolean writesPipe();

  /** Returns the working directory. */
  Path directory();

  /** Reads a line of standard input, with a prompt if a person types it; null at its end. */
  default @Nullable String readLine(String prompt) throws IOException {
    boolean prompts = readsTerminal() && writesTerminal();
    if (prompts) {
      out().print(prompt);
      out().flush();
    }
    String line = InputLimits.readLine(in());
    if (prompts && line == null) {
      out().print('\n');
    }
    return line;
  }

  /** Asks for a line at the terminal, with no echo, wherever the standard streams lead. */
  String askSecret(String prompt) throws IOException;
}
