package org.ninep.gogo.internal.shell;

import java.io.IOException;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.apache.felix.service.command.CommandSession;
import org.jspecify.annotations.Nullable;

/** What the commands want from a shell's line editor, in terms that need no JLine to load. */
interface LineEditor {
  /** Returns the editor of a session, or null unless it is a JLine that this bundle can see. */
  static @Nullable LineEditor of(CommandSession session) {
    try {
      return session.get(".terminal") == null ? null : JLineEditor.of(session);
    } catch (NoClassDefFoundError e) {
      return null;
    }
  }

  /** Returns whether JLine found no terminal that it can drive. */
  boolean isDumb();

  /** Reads a line of the shell's own input; null at its end. A dumb terminal shows no prompt. */
  @Nullable String readLine(String prompt, boolean secret) throws IOException;

  /**
   * Offers Ctrl-C to a handler, which returns whether it took it.
   *
   * @return what undoes this
   */
  Runnable trapInterrupt(BooleanSupplier handler);

  /** Moves on from the line where the terminal echoed Ctrl-C. */
  void endLine();

  /** Readies an interactive session for the commands, unless that has been done. */
  void install();

  /** Takes back the completions, which would keep this bundle's classes alive. */
  void uninstall();

  /** Returns the words of the line that is being completed, up to the one at the cursor. */
  List<String> typed();

  /** Returns choices in the form that the editor takes them. */
  List<Object> candidates(List<String> words);
}
