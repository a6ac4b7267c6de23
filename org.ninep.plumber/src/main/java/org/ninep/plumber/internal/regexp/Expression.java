package org.ninep.plumber.internal.regexp;

import java.util.List;

/** A parsed regular expression. */
sealed interface Expression {
  record Sequence(List<Expression> parts) implements Expression {}

  record Choice(List<Expression> options) implements Expression {}

  /** {@code ?} is optional, {@code +} is repeated, and {@code *} is both. */
  record Repeat(Expression body, boolean optional, boolean repeated) implements Expression {}

  record Group(int number, Expression body) implements Expression {}

  /** One character out of a set. */
  record Characters(CharSet set) implements Expression {}

  enum Anchor implements Expression {
    LINE_START,
    LINE_END
  }
}
