package org.ninep.plumber.internal.rules;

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
}
