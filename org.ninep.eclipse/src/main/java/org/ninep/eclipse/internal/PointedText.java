package org.ninep.eclipse.internal;

import org.ninep.plumber.Message;

/** Makes the message for what a user points at. */
final class PointedText {
  /** How much of a line is sent on each side of the caret. A minified file is one line. */
  private static final int REACH = 4096;

  private PointedText() {}

  static Message selection(String text) {
    return Message.of(text).withSrc("eclipse");
  }

  /** Sends the line, and says where the caret is, so that the rules choose the part that counts. */
  static Message caret(String line, int caret) {
    int start = boundary(line, Math.max(0, caret - REACH));
    int end = boundary(line, Math.min(line.length(), caret + REACH));
    return selection(line.substring(start, end))
        .withAttribute("click", Integer.toString(line.codePointCount(start, caret)));
  }

  private static int boundary(String line, int index) {
    boolean splitsPair = index > 0 && index < line.length() && line.codePointAt(index - 1) > 0xffff;
    return splitsPair ? index - 1 : index;
  }
}
