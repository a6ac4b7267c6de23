package org.ninep.plumber.internal.rules;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.ninep.plumber.internal.message.Text;

/**
 * All that one source of rules says. Nothing in it changes.
 *
 * @param source where they came from, for people
 * @param variables the last value of each
 * @param ports every port that they name, in order
 * @param text their lines, with each include replaced by what it included
 * @param footprint roughly how much memory they take
 */
public record Rules(
    String source,
    List<RuleSet> sets,
    RuleSetIndex index,
    Map<String, Text> variables,
    Set<Text> ports,
    Text text,
    long footprint) {
  /** Returns no rules, and only the variable that always exists. */
  public static Rules none(String source, String plan9) {
    return new Rules(
        source,
        List.of(),
        new RuleSetIndex(List.of()),
        Map.of("plan9", Text.of(plan9)),
        Set.of(),
        Text.EMPTY,
        0);
  }
}
