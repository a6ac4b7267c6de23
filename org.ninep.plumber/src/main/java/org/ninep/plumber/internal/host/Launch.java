package org.ninep.plumber.internal.host;

import java.util.List;
import org.ninep.plumber.internal.message.Text;

/**
 * One way to carry out a rule's command.
 *
 * @param words the program and its arguments
 * @param advice what the user can do if it does not start; may be empty
 */
public record Launch(Mode mode, List<Text> words, String advice) {
  /** What is expected of the program. */
  public enum Mode {
    /** It has all that it needs in its arguments. */
    START,
    /** It will open the port, where the message waits for it. */
    CLIENT,
    /** It ends at once, and fails if tmux is not running. Then the next way is tried. */
    TMUX
  }

  static Launch of(Mode mode, List<String> words, String advice) {
    return new Launch(mode, words.stream().map(Text::of).toList(), advice);
  }
}
