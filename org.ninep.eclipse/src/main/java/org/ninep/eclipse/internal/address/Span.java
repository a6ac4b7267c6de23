package org.ninep.eclipse.internal.address;

/**
 * A part of a text, by the indexes of its {@code char}s.
 *
 * @param start the first
 * @param end the one after the last
 */
public record Span(int start, int end) {
  static Span at(int index) {
    return new Span(index, index);
  }

  /** Returns the number of {@code char}s. */
  public int length() {
    return end - start;
  }
}
