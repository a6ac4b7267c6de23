package org.ninep.plumber.internal.rules;

import org.ninep.plumber.internal.message.Text;

/**
 * Says where a piece that {@code contains} finds may begin and end: never inside a word. A word is
 * letters, digits and the punctuation that is usual in a path, but not a full stop at its end. A
 * bracket beside a slash, as in {@code app/[id]/page} or {@code $(TOP)/bin}, does not part a path.
 */
final class WordEdges {
  private static final String PUNCTUATION = "/._-+~%$";
  private static final String OPENERS = "([{@";
  private static final String CLOSERS = ")]}";

  private WordEdges() {}

  /** Takes the index of a character's first byte. */
  static boolean canStart(Text text, int at) {
    byte first = text.at(at);
    if (first >= 0 && first <= ' ') {
      return false;
    }
    return at == 0
        || !(inWord(text.runeBefore(at))
            || (first == '/' && CLOSERS.indexOf(text.at(at - 1)) >= 0)
            || opensElement(text, at - 1));
  }

  static boolean canEnd(Text text, int at) {
    if (at == text.length()) {
      return true;
    } else if (!inWord(text.runeAt(at)) || !inWord(text.runeBefore(at))) {
      return !opensElement(text, at);
    }
    int next = at + 1;
    return text.at(at) == '.'
        && (next == text.length() || text.at(next) == '.' || !inWord(text.runeAt(next)));
  }

  private static boolean opensElement(Text text, int at) {
    return at > 0 && text.at(at - 1) == '/' && OPENERS.indexOf(text.at(at)) >= 0;
  }

  private static boolean inWord(int rune) {
    int c = Text.codePoint(rune);
    return Character.isLetterOrDigit(c)
        || (c < 0x80
            ? PUNCTUATION.indexOf(c) >= 0
            : Character.getType(c) == Character.NON_SPACING_MARK
                || Character.getType(c) == Character.COMBINING_SPACING_MARK);
  }
}
