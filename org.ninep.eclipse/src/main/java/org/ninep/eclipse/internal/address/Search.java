package org.ninep.eclipse.internal.address;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;

/**
 * A search for an expression of regexp(7), which goes on from the other end of the text. RE2 does
 * the matching: like Plan 9, and unlike {@code java.util.regex}, it takes the longest match and
 * never backtracks.
 */
final class Search {
  private final String expression;
  private final Pattern pattern;

  Search(String expression) throws AddressException {
    this.expression = expression;
    if (expression.isEmpty()) {
      throw new AddressException("the regular expression is empty");
    }
    try {
      pattern = Pattern.compile(translate(expression), Pattern.MULTILINE | Pattern.LONGEST_MATCH);
    } catch (PatternSyntaxException e) {
      throw new AddressException("bad regular expression: " + e.getDescription());
    }
  }

  /** Returns the first match that starts at or after an index. */
  Span after(String text, int index) throws AddressException {
    Matcher matcher = pattern.matcher(text);
    if (matcher.find(index) || matcher.find(0)) {
      return span(matcher, text);
    }
    throw noMatch();
  }

  /** Returns the last match that ends at or before an index. */
  Span before(String text, int index) throws AddressException {
    Span last = null;
    for (Matcher matcher = pattern.matcher(text); matcher.find(); ) {
      Span match = span(matcher, text);
      if (match.end() > index && last != null && last.end() <= index) {
        break;
      }
      last = match;
    }
    if (last == null) {
      throw noMatch();
    }
    return last;
  }

  private AddressException noMatch() {
    return new AddressException("nothing matches /" + expression + "/");
  }

  /** Leaves out the first half of a CR LF, which {@code $} and {@code .} may have taken. */
  private static Span span(Matcher matcher, String text) {
    int end = matcher.end();
    boolean half = end > matcher.start() && text.startsWith("\r\n", end - 1);
    return new Span(matcher.start(), half ? end - 1 : end);
  }

  /** Writes every literal by its number, so that none means to RE2 what it did not to Plan 9. */
  private static String translate(String expression) {
    StringBuilder out = new StringBuilder();
    int[] points = expression.codePoints().toArray();
    boolean inClass = false;
    for (int i = 0; i < points.length; i++) {
      int c = points[i];
      int following = i + 1 < points.length ? points[i + 1] : -1;
      if (c == '\\' && following >= 0) {
        out.append(following != 'n' ? literal(following) : inClass ? "\\n" : "(?:\\r?\\n)");
        i++;
      } else if (inClass) {
        inClass = c != ']';
        out.append(c == ']' || c == '-' ? Character.toString(c) : literal(c));
      } else if (c == '[') {
        inClass = true;
        out.append(following == '^' ? "[^\\n" : "[");
        i += following == '^' ? 1 : 0;
      } else if (c == '$') {
        out.append("(?:\\r?$)");
      } else if (c == '(') {
        out.append("(?:");
      } else {
        out.append(".*+?|)^".indexOf(c) >= 0 ? Character.toString(c) : literal(c));
      }
    }
    return out.toString();
  }

  private static String literal(int codePoint) {
    return "\\x{" + Integer.toHexString(codePoint) + "}";
  }
}
