package org.ninep.plumber.internal.regexp;

import java.util.ArrayList;
import java.util.List;
import org.ninep.plumber.internal.regexp.CharSet.Range;
import org.ninep.plumber.internal.regexp.Expression.Anchor;
import org.ninep.plumber.internal.regexp.Expression.Characters;
import org.ninep.plumber.internal.regexp.Expression.Choice;
import org.ninep.plumber.internal.regexp.Expression.Group;
import org.ninep.plumber.internal.regexp.Expression.Repeat;
import org.ninep.plumber.internal.regexp.Expression.Sequence;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;

/** Reads the notation of regexp(7), by recursive descent. */
final class Parser {
  private static final Range NEWLINE = new Range('\n', '\n');
  private static final Expression ANY = new Characters(CharSet.of('\n').complement());

  private final String source;
  private final int maxNesting;
  private int at;
  private int depth;
  private int groups;

  private Parser(String source, int maxNesting) {
    this.source = source;
    this.maxNesting = maxNesting;
  }

  static Expression parse(String source, int maxNesting) throws NinepException {
    if (source.isEmpty()) {
      return new Sequence(List.of());
    }
    Parser parser = new Parser(source, maxNesting);
    Expression whole = parser.choice();
    if (parser.more()) {
      throw parser.error("unmatched )");
    }
    return whole;
  }

  private Expression choice() throws NinepException {
    List<Expression> options = new ArrayList<>();
    do {
      options.add(sequence());
    } while (take('|'));
    return options.size() == 1 ? options.get(0) : new Choice(options);
  }

  private Expression sequence() throws NinepException {
    List<Expression> parts = new ArrayList<>();
    while (more() && !sees('|') && !sees(')')) {
      parts.add(repeat());
    }
    if (parts.isEmpty()) {
      throw error(depth == 0 && sees(')') ? "unmatched )" : "empty alternative or group");
    }
    return parts.size() == 1 ? parts.get(0) : new Sequence(parts);
  }

  /** Several operators in a row mean no more than one, so they do not deepen the tree. */
  private Expression repeat() throws NinepException {
    Expression body = atom();
    boolean optional = false;
    boolean repeated = false;
    for (; seesRepeat(); at++) {
      optional |= !sees('+');
      repeated |= !sees('?');
    }
    return optional || repeated ? new Repeat(body, optional, repeated) : body;
  }

  private Expression atom() throws NinepException {
    if (seesRepeat()) {
      throw error("nothing before " + source.charAt(at));
    } else if (take('(')) {
      return group();
    } else if (take('[')) {
      return new Characters(set());
    } else if (take('.')) {
      return ANY;
    } else if (take('^')) {
      return Anchor.LINE_START;
    } else if (take('$')) {
      return Anchor.LINE_END;
    }
    return new Characters(CharSet.of(literal()));
  }

  private Expression group() throws NinepException {
    if (++depth > maxNesting) {
      throw NinepException.overLimit("nested groups in an expression", maxNesting);
    }
    int number = ++groups;
    Expression body = choice();
    if (!take(')')) {
      throw error("unmatched (");
    }
    depth--;
    return number < Match.GROUPS ? new Group(number, body) : body;
  }

  private CharSet set() throws NinepException {
    List<Range> ranges = new ArrayList<>();
    boolean negated = take('^');
    while (!take(']')) {
      if (!more()) {
        throw error("unmatched [");
      } else if (ranges.isEmpty() || !take('-')) {
        int single = literal();
        ranges.add(new Range(single, single));
      } else if (!more() || sees(']')) {
        ranges.add(new Range('-', '-'));
      } else {
        ranges.add(new Range(ranges.remove(ranges.size() - 1).first(), literal()));
      }
    }
    if (negated) {
      ranges.add(NEWLINE);
      return CharSet.of(ranges).complement();
    }
    return CharSet.of(ranges);
  }

  private int literal() throws NinepException {
    if (take('\\') && !more()) {
      throw error("nothing after \\");
    }
    int codePoint = source.codePointAt(at);
    at += Character.charCount(codePoint);
    return codePoint;
  }

  private boolean more() {
    return at < source.length();
  }

  private boolean sees(char c) {
    return more() && source.charAt(at) == c;
  }

  private boolean seesRepeat() {
    return sees('*') || sees('+') || sees('?');
  }

  private boolean take(char c) {
    boolean seen = sees(c);
    at += seen ? 1 : 0;
    return seen;
  }

  private NinepException error(String cause) {
    return new NinepException("bad expression " + Printable.excerpt(source) + ": " + cause);
  }
}
