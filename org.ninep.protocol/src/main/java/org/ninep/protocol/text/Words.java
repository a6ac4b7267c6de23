package org.ninep.protocol.text;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;

/** Words separated by blanks, with rc's quoting: {@code 'two words'}, {@code 'it''s'}. */
public final class Words {
  private Words() {}

  /**
   * Splits a text at spaces, tabs and line ends that are not quoted.
   *
   * @throws NinepException if a quote is not closed
   */
  public static List<String> split(String text) throws NinepException {
    List<String> words = new ArrayList<>();
    int at = 0;
    while (at < text.length()) {
      if (isBlank(text.charAt(at))) {
        at++;
        continue;
      }
      int start = at;
      boolean quoted = false;
      boolean open = false;
      for (; at < text.length() && (open || !isBlank(text.charAt(at))); at++) {
        if (text.charAt(at) == '\'') {
          quoted = true;
          open = !open;
        }
      }
      String word = text.substring(start, at);
      if (open) {
        throw new NinepException("unclosed quote in " + Printable.excerpt(word));
      }
      words.add(quoted ? unquote(word) : word);
    }
    return words;
  }

  /** Returns a word as {@link #split} reads it back, in quotes only if it needs them. */
  public static String quote(String word) {
    boolean plain = !word.isEmpty();
    for (int i = 0; plain && i < word.length(); i++) {
      plain = word.charAt(i) > ' ' && word.charAt(i) != '\'';
    }
    return plain ? word : "'" + word.replace("'", "''") + "'";
  }

  /** Quotes each word and puts spaces between them. */
  public static String join(Iterable<String> words) {
    StringJoiner line = new StringJoiner(" ");
    words.forEach(word -> line.add(quote(word)));
    return line.toString();
  }

  private static String unquote(String word) {
    StringBuilder text = new StringBuilder(word.length());
    boolean open = false;
    for (int at = 0; at < word.length(); at++) {
      char c = word.charAt(at);
      if (c != '\'') {
        text.append(c);
      } else if (open && word.startsWith("'", at + 1)) {
        text.append(c);
        at++;
      } else {
        open = !open;
      }
    }
    return text.toString();
  }

  private static boolean isBlank(char c) {
    return c == ' ' || c == '\t' || c == '\n' || c == '\r';
  }
}
