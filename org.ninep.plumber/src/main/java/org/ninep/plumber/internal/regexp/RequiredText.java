package org.ninep.plumber.internal.regexp;

import org.ninep.plumber.internal.message.Text;
import org.ninep.plumber.internal.regexp.Expression.Characters;
import org.ninep.plumber.internal.regexp.Expression.Group;
import org.ninep.plumber.internal.regexp.Expression.Sequence;

/**
 * Finds the longest run of plain ASCII that every match of an expression holds. Of thousands of
 * similar rules, only those whose run is in a message then need a machine.
 */
final class RequiredText {
  /** Looking for the run takes up to this many steps for each byte of a text. */
  private static final int MAX_LENGTH = 32;

  private final StringBuilder run = new StringBuilder();
  private String longest = "";

  private RequiredText() {}

  static Text of(Expression expression) {
    RequiredText finder = new RequiredText();
    finder.visit(expression);
    finder.endRun();
    String longest = finder.longest;
    // Generated rules share their beginnings more often than their ends.
    return Text.of(longest.substring(Math.max(0, longest.length() - MAX_LENGTH)));
  }

  private void visit(Expression expression) {
    if (expression instanceof Sequence sequence) {
      sequence.parts().forEach(this::visit);
    } else if (expression instanceof Group group) {
      visit(group.body());
    } else if (expression instanceof Characters one && one.set().onlyAscii() >= 0) {
      run.append((char) one.set().onlyAscii());
    } else {
      endRun();
    }
  }

  private void endRun() {
    if (run.length() > longest.length()) {
      longest = run.toString();
    }
    run.setLength(0);
  }
}
