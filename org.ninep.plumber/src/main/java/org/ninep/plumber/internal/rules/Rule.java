package org.ninep.plumber.internal.rules;

import org.ninep.protocol.NinepException;

/**
 * A pattern, and where it was written.
 *
 * @param text the line, for explanations
 */
public record Rule(String file, int line, String text, Pattern pattern) {
  /** Returns {@code file:line}. */
  public String place() {
    return file + ":" + line;
  }

  /** Applies the pattern. An error names this rule's place. */
  boolean apply(Scope scope) throws NinepException {
    try {
      return pattern.apply(scope);
    } catch (NinepException e) {
      throw blame(e);
    }
  }

  /** Returns an error with this rule's place before it. */
  NinepException blame(NinepException error) {
    return new NinepException(place() + ": " + error.getMessage(), error.errno());
  }
}
