package org.ninep.plumber.internal.rules;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ninep.plumber.internal.message.Text;

/**
 * Patterns, and what is done with a message that matches them all.
 *
 * @param repeatsTest whether it begins with the same {@code is} as the set before, as most begin
 *     with {@code type is text}
 * @param search the index of its {@code data contains}, or -1
 */
public record RuleSet(
    String file,
    int line,
    List<Rule> patterns,
    @Nullable Text port,
    @Nullable RuleCommand command,
    boolean repeatsTest,
    int search) {
  /** Returns the {@code file:line} of its first rule. */
  public String place() {
    return file + ":" + line;
  }
}
