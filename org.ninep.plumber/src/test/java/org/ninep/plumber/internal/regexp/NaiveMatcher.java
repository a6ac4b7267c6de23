package org.ninep.plumber.internal.regexp;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.ninep.plumber.internal.regexp.Expression.Anchor;
import org.ninep.plumber.internal.regexp.Expression.Characters;
import org.ninep.plumber.internal.regexp.Expression.Choice;
import org.ninep.plumber.internal.regexp.Expression.Group;
import org.ninep.plumber.internal.regexp.Expression.Repeat;
import org.ninep.plumber.internal.regexp.Expression.Sequence;

/** The definition of a match, with no care for time: try every way, greedy and left first. */
final class NaiveMatcher {
  private final int[] text;
  private final String[] groups = new String[Match.GROUPS];

  /** Whether a loop went round on no text, where matchers differ about the groups. */
  boolean sawEmptyLoop;

  NaiveMatcher(String text) {
    this.text = text.codePoints().toArray();
  }

  boolean matches(Expression expression, int start, int end) {
    Arrays.fill(groups, "");
    return match(new Group(0, expression), start, at -> at == end);
  }

  boolean matchesAround(Expression expression, int click) {
    for (int start = 0; start <= click; start++) {
      for (int end = text.length; end >= click; end--) {
        if (matches(expression, start, end)) {
          return true;
        }
      }
    }
    return false;
  }

  String group(int number) {
    return groups[number];
  }

  private boolean match(Expression expression, int at, IntPredicate rest) {
    if (expression instanceof Characters one) {
      return at < text.length && one.set().contains(text[at]) && rest.test(at + 1);
    } else if (expression instanceof Sequence sequence) {
      List<Expression> parts = sequence.parts();
      return parts.isEmpty()
          ? rest.test(at)
          : match(
              parts.get(0),
              at,
              to -> match(new Sequence(parts.subList(1, parts.size())), to, rest));
    } else if (expression instanceof Choice choice) {
      return choice.options().stream().anyMatch(option -> match(option, at, rest));
    } else if (expression instanceof Repeat repeat) {
      return match(repeat.body(), at, to -> again(repeat, at, to, rest))
          || (repeat.optional() && rest.test(at));
    } else if (expression instanceof Group group) {
      return match(group.body(), at, to -> close(group.number(), at, to, rest));
    } else if (expression == Anchor.LINE_START) {
      return (at == 0 || text[at - 1] == '\n') && rest.test(at);
    }
    return (at == text.length || text[at] == '\n') && rest.test(at);
  }

  private boolean again(Repeat repeat, int from, int to, IntPredicate rest) {
    sawEmptyLoop |= repeat.repeated() && from == to;
    return repeat.repeated() && to > from
        ? match(new Repeat(repeat.body(), true, true), to, rest)
        : rest.test(to);
  }

  private boolean close(int number, int from, int to, IntPredicate rest) {
    String before = groups[number];
    groups[number] = new String(text, from, to - from);
    if (rest.test(to)) {
      return true;
    }
    groups[number] = before;
    return false;
  }
}
