package org.ninep.eclipse.internal.address;

/**
 * A span that the steps of an address move through a text. A line includes its end, and a character
 * is a code point.
 */
final class Cursor {
  enum Direction {
    ABSOLUTE,
    FORWARD,
    BACKWARD
  }

  private final String text;
  private Span span;

  Cursor(String text, Span span) {
    this.text = text;
    this.span = span;
  }

  Span span() {
    return span;
  }

  void end() {
    span = Span.at(text.length());
  }

  /** Goes to just before a column, counted from 1, or to the end of a line that is too short. */
  void position(int line, int column) throws AddressException {
    lines(Direction.ABSOLUTE, line);
    int index = span.start();
    for (int at = 1; at < column && index < span.end() && !endsLine(index); at++) {
      index = text.offsetByCodePoints(index, 1);
    }
    span = Span.at(index);
  }

  void characters(Direction direction, int count) throws AddressException {
    try {
      span =
          Span.at(
              switch (direction) {
                case ABSOLUTE -> text.offsetByCodePoints(0, count);
                case FORWARD -> text.offsetByCodePoints(span.end(), count);
                case BACKWARD -> text.offsetByCodePoints(span.start(), -count);
              });
    } catch (IndexOutOfBoundsException e) {
      throw new AddressException("the file has no such character");
    }
  }

  /** No lines forward is the rest of this line; none backward is what comes before in it. */
  void lines(Direction direction, int count) throws AddressException {
    span =
        switch (direction) {
          case ABSOLUTE -> forward(0, count);
          case FORWARD -> forward(span.end(), count);
          case BACKWARD -> backward(span.start(), count);
        };
  }

  void search(Search search, boolean backward) throws AddressException {
    span = backward ? search.before(text, span.start()) : search.after(text, span.end());
  }

  private Span forward(int from, int count) throws AddressException {
    int start = from;
    int end = startsLine(from) ? from : lineEnd(from);
    for (int i = 0; i < count; i++) {
      // After a final newline Eclipse shows one more line, and compilers report errors on it.
      if (!startsLine(end) || (i > 0 && start == end)) {
        throw noSuchLine();
      }
      start = end;
      end = lineEnd(start);
    }
    return new Span(start, end);
  }

  private Span backward(int from, int count) throws AddressException {
    int start = lineStart(from);
    int end = from;
    for (int i = 0; i < count; i++) {
      if (i > 0 && end == 0) {
        throw noSuchLine();
      }
      end = start;
      start = lineStart(end - 1);
    }
    return new Span(start, end);
  }

  private boolean startsLine(int index) {
    return index == 0 || text.charAt(index - 1) == '\n';
  }

  private boolean endsLine(int index) {
    return text.startsWith("\n", index) || text.startsWith("\r\n", index);
  }

  private int lineStart(int index) {
    return text.lastIndexOf('\n', index - 1) + 1;
  }

  private int lineEnd(int index) {
    int newline = text.indexOf('\n', index);
    return newline < 0 ? text.length() : newline + 1;
  }

  private AddressException noSuchLine() {
    return new AddressException("the file has no such line: its last is " + text.lines().count());
  }
}
