package org.ninep.eclipse.internal.address;

import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.ninep.eclipse.internal.address.Cursor.Direction;

/**
 * Finds what an address such as {@code 12}, {@code #40}, {@code /main/} or {@code 3,9} names.
 *
 * <pre>
 * address = [chain] {("," | ";") [chain]}
 * chain   = [position | "." | "$"] {["+" | "-"] [line | "#" characters | "/" re "/" | "?" re "?"]}
 * </pre>
 *
 * <p>A position is the rules' way to write a line and a column. In acme it is only arithmetic, and
 * a column that a compiler counted in bytes or tab stops can land on a later line. Here it stops at
 * the end of its own.
 */
public final class Address {
  /** Each step may read the whole text, so their number is bounded. */
  private static final int MAX_LENGTH = 1024;

  private static final Pattern POSITION =
      Pattern.compile("([0-9]+)(?:-#0\\+#([0-9]+)-#1|-#1\\+#([0-9]+))(?![0-9])");
  private static final Pattern SIGN = Pattern.compile("[-+]");
  private static final Pattern SEPARATOR = Pattern.compile("[,;]");
  private static final Pattern ANCHOR = Pattern.compile("[.$]");
  private static final Pattern NUMBER = Pattern.compile("(#?)([0-9]+)");
  private static final Pattern SEARCH = Pattern.compile("([/?])((?:\\\\.|(?!\\1).)*+)\\1?");

  private final String source;
  private final String text;
  private int next;

  private Address(String source, String text) {
    this.source = source;
    this.text = text;
  }

  /**
   * Returns the part of a text that an address names.
   *
   * @param selection what {@code .} means, and where searches and relative addresses begin
   */
  public static Span find(String address, String text, Span selection) throws AddressException {
    if (address.length() > MAX_LENGTH) {
      throw new AddressException("the address is longer than " + MAX_LENGTH + " characters");
    }
    return new Address(address, text).range(selection);
  }

  private Span range(Span selection) throws AddressException {
    Span dot = selection;
    Span last = chain(dot);
    int start = last == null ? 0 : last.start();
    for (MatchResult separator; (separator = take(SEPARATOR)) != null; ) {
      if (separator.group().equals(";")) {
        dot = last == null ? Span.at(0) : last;
      }
      Span right = chain(dot);
      last = right == null ? Span.at(text.length()) : right;
    }
    if (next < source.length()) {
      throw new AddressException("not an address, from \"" + source.substring(next) + "\" on");
    } else if (last == null) {
      return selection;
    } else if (last.end() < start) {
      throw new AddressException("the range ends before it starts");
    }
    return new Span(start, last.end());
  }

  /** Returns null if no chain stands here. */
  private @Nullable Span chain(Span dot) throws AddressException {
    int first = next;
    Cursor cursor = new Cursor(text, dot);
    MatchResult token;
    if ((token = take(POSITION)) != null) {
      String column = token.group(2) != null ? token.group(2) : token.group(3);
      cursor.position(number(token.group(1)), number(column));
    } else if ((token = take(ANCHOR)) != null && token.group().equals("$")) {
      cursor.end();
    }
    while (true) {
      Direction direction = next == first ? Direction.ABSOLUTE : Direction.FORWARD;
      MatchResult sign = take(SIGN);
      if (sign != null) {
        direction = sign.group().equals("+") ? Direction.FORWARD : Direction.BACKWARD;
      }
      if ((token = take(NUMBER)) != null) {
        if (token.group(1).isEmpty()) {
          cursor.lines(direction, number(token.group(2)));
        } else {
          cursor.characters(direction, number(token.group(2)));
        }
      } else if ((token = take(SEARCH)) != null) {
        boolean backward = token.group(1).equals("?") != (direction == Direction.BACKWARD);
        cursor.search(new Search(token.group(2)), backward);
      } else if (sign != null) {
        cursor.lines(direction, 1);
      } else {
        return next == first ? null : cursor.span();
      }
    }
  }

  private @Nullable MatchResult take(Pattern token) {
    Matcher matcher = token.matcher(source).region(next, source.length());
    if (!matcher.lookingAt()) {
      return null;
    }
    next = matcher.end();
    return matcher;
  }

  private static int number(String digits) throws AddressException {
    try {
      return Integer.parseInt(digits);
    } catch (NumberFormatException e) {
      throw new AddressException(digits + " is too large a number");
    }
  }
}
