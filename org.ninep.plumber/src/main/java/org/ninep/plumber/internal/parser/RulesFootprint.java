package org.ninep.plumber.internal.parser;

import org.ninep.plumber.internal.limits.PlumberLimits;
import org.ninep.protocol.NinepException;

/**
 * Estimates the memory that rules will take, before each line is parsed. Their length does not
 * bound it well: a one-letter word is several objects, and an assignment can double a variable.
 */
final class RulesFootprint {
  /** The limit, as a multiple of that on the text. Rules as people write them stay below it. */
  private static final int TIMES_TEXT = 16;

  private static final int RULE_BYTES = 200;
  private static final int PORT_BYTES = 64;
  private static final int WORD_BYTES = 128;
  private static final int VARIABLE_BYTES = 160;

  private final long limit;
  private long bytes;

  RulesFootprint(long bytes, PlumberLimits limits) {
    this.bytes = bytes;
    this.limit = (long) TIMES_TEXT * limits.rules();
  }

  long bytes() {
    return bytes;
  }

  void add(RuleLine rule) throws NinepException {
    add(RULE_BYTES + pieces(rule.text));
  }

  void addPort(RuleLine action) throws NinepException {
    add(PORT_BYTES + pieces(action.text));
  }

  void add(long more) throws NinepException {
    bytes += more;
    if (bytes > limit) {
      throw NinepException.overLimit("bytes of memory for rules", limit);
    }
  }

  /** An object, a verb and one word are in the price of a rule. */
  private static long pieces(String line) {
    long gaps = 0;
    long variables = 0;
    for (int i = 1; i < line.length(); i++) {
      gaps += line.charAt(i) <= ' ' && line.charAt(i - 1) > ' ' ? 1 : 0;
      variables += line.charAt(i) == '$' ? 1 : 0;
    }
    return 2L * line.length() + WORD_BYTES * Math.max(0, gaps - 2) + VARIABLE_BYTES * variables;
  }
}
