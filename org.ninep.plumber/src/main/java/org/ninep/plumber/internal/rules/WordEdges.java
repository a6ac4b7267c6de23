package org.ninep.plumber.internal.rules;

import org.ninep.plumber.internal.message.Text;

/**
 * Says where a piece that {@code contains} finds may begin and end: never inside a word. A word is
 * letters, digits and the punctuation that is usual in a path, but not a full stop at its end. A
 * bracket beside a slash, as in {@code app/[id]/page} or {@code $(TOP)/bin}, does not part a path.
 * An ellipsis parts words, and so does a change between ASCII and a script that has no spaces.
 */
final class WordEdges {
  private static final String PUNCTUATION = "/._-+~%$";
  private static final String OPENERS = "([{@";
  private static final String CLOSERS = ")]}";
  private static final Text ELLIPSIS = Text.of("...");
  private static final int FIRST_KANA = 0x3041;
  private static final int LAST_KANA = 0x30ff;

  private WordEdges() {}

  /** Takes the index of a character's first byte. */
  static boolean canStart(Text text, int at) {
    byte first = text.at(at);
    if (first >= 0 && first <= ' ') {
      return false;
    }
    return at == 0
        || changesScript(text, at)
        || followsEllipsis(text, at)
        || !(inWord(text.runeBefore(at))
            || (first == '/' && CLOSERS.indexOf(text.at(at - 1)) >= 0)
            || opensElement(text, at - 1));
  }

  static boolean canEnd(Text text, int at) {
    if (at == text.length() || changesScript(text, at)) {
      return true;
    } else if (!inWord(text.runeAt(at)) || !inWord(text.runeBefore(at))) {
      return !opensElement(text, at);
    }
    int next = at + 1;
    return text.at(at) == '.'
        && (next == text.length() || text.at(next) == '.' || !inWord(text.runeAt(next)));
  }

  private static boolean followsEllipsis(Text text, int at) {
    return Character.isLetterOrDigit(text.at(at))
        && at >= ELLIPSIS.length()
        && text.at(at - 1) == '.'
        && text.slice(at - ELLIPSIS.length(), at).equals(ELLIPSIS);
  }

  private static boolean changesScript(Text text, int at) {
    return (Character.isLetterOrDigit(text.at(at)) && isUnspaced(text.runeBefore(at)))
        || (Character.isLetterOrDigit(text.at(at - 1)) && isUnspaced(text.runeAt(at)));
  }

  /** Returns whether a character is Chinese or Japanese. */
  private static boolean isUnspaced(int rune) {
    int c = Text.codePoint(rune);
    return c >= FIRST_KANA && (c <= LAST_KANA || Character.isIdeographic(c));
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
