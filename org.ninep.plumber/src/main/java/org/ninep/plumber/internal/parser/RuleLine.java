package org.ninep.plumber.internal.parser;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.ninep.plumber.internal.message.Text;
import org.ninep.plumber.internal.rules.Template;
import org.ninep.plumber.internal.rules.Template.Literal;
import org.ninep.plumber.internal.rules.Template.Part;
import org.ninep.plumber.internal.rules.Template.Variable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;

/** One line of a rules file, read from left to right. */
final class RuleLine {
  final String file;
  final int number;

  /** The line without the blanks around it. */
  final String text;

  private int at;
  private boolean quoteOpen;
  private boolean expands = true;

  RuleLine(String file, int number, String line) {
    this.file = file;
    this.number = number;
    int start = 0;
    int end = line.length();
    while (start < end && isBlank(line.charAt(start))) {
      start++;
    }
    while (start < end && isBlank(line.charAt(end - 1))) {
      end--;
    }
    this.text = line.substring(start, end);
  }

  /** Returns {@code file:line: cause}. */
  String about(String cause) {
    return file + ":" + number + ": " + cause;
  }

  NinepException error(String cause) {
    return new NinepException(about(cause));
  }

  NinepException error(NinepException cause) {
    return new NinepException(about(cause.getMessage()), cause.errno());
  }

  /** Skips blanks, and returns whether anything follows them. */
  boolean more() {
    while (at < text.length() && isBlank(text.charAt(at))) {
      at++;
    }
    return at < text.length();
  }

  /** Returns whether nothing but a comment follows. */
  boolean onlyComment() {
    return !more() || text.charAt(at) == '#';
  }

  /** Returns whether the next word starts with {@code #} and cannot be {@code name=value}. */
  boolean atRemark() {
    int start = at;
    String word = keyword();
    at = start;
    return word.startsWith("#") && !word.contains("=");
  }

  /** If the line starts with {@code name =}, takes that and returns the name. */
  @Nullable String assignee() {
    int end = endOfName(0);
    at = end;
    if (end > 0 && more() && text.charAt(at) == '=') {
      at++;
      return text.substring(0, end);
    }
    at = 0;
    return null;
  }

  /** Takes what comes before the next blank, as it is written. */
  String keyword() {
    more();
    int start = at;
    while (at < text.length() && !isBlank(text.charAt(at))) {
      at++;
    }
    return text.substring(start, at);
  }

  /** Takes a word, with rc's quoting. */
  Template word() throws NinepException {
    Template word = wordToEndOfLine();
    if (quoteOpen) {
      throw new NinepException("unclosed quote in " + Printable.excerpt(text));
    }
    return word;
  }

  /** Takes a word in which a dollar sign is only a character. */
  String name() throws NinepException {
    expands = false;
    return Text.join(word().fixed(Map.of())).toString();
  }

  /** Takes a word, in which a quote may be left open. */
  Template wordToEndOfLine() {
    List<Part> parts = new ArrayList<>();
    StringBuilder literal = new StringBuilder();
    more();
    while (at < text.length() && (quoteOpen || !isBlank(text.charAt(at)))) {
      char c = text.charAt(at++);
      int end = c == '$' && expands && !quoteOpen ? endOfVariable(at) : at;
      if (end > at) {
        flush(literal, parts);
        parts.add(new Variable(text.substring(at, end)));
        at = end;
      } else if (c != '\'') {
        literal.append(c);
      } else if (quoteOpen && text.startsWith("'", at)) {
        literal.append(text.charAt(at++));
      } else {
        quoteOpen = !quoteOpen;
      }
    }
    flush(literal, parts);
    return new Template(parts);
  }

  boolean leftQuoteOpen() {
    return quoteOpen;
  }

  private static void flush(StringBuilder literal, List<Part> parts) {
    if (!literal.isEmpty()) {
      parts.add(new Literal(Text.of(literal.toString())));
      literal.setLength(0);
    }
  }

  private int endOfVariable(int start) {
    int end = start;
    while (end < text.length() && isDigit(text.charAt(end))) {
      end++;
    }
    return end > start ? end : endOfName(start);
  }

  private int endOfName(int start) {
    int end = start;
    while (end < text.length()
        && (isLetter(text.charAt(end)) || (end > start && isDigit(text.charAt(end))))) {
      end++;
    }
    return end;
  }

  private static boolean isLetter(char c) {
    return c == '_' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  private static boolean isBlank(char c) {
    return c == ' ' || c == '\t';
  }
}
