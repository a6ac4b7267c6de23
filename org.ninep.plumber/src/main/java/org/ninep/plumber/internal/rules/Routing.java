package org.ninep.plumber.internal.rules;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.ninep.plumber.internal.message.Draft;
import org.ninep.plumber.internal.message.Field;
import org.ninep.plumber.internal.message.Text;
import org.ninep.protocol.NinepException;

/**
 * One message's way through the rule sets. It can stop before a pattern that is too slow for its
 * thread, and go on from there on another. One thread has it at a time.
 */
public final class Routing {
  private final List<Rules> sources;
  private final Scope scope;
  private final @Nullable Trace trace;

  // The pattern to apply next.
  private int source;
  private int set;
  private int pattern;

  private @Nullable RuleSet winner;
  private @Nullable PieceSearch search;

  // The data that was last looked up in an index, and its signature.
  private @Nullable Text signed;
  private long signature;

  /** Hears what becomes of each rule set that is tried. */
  public interface Trace {
    void skipped(RuleSet set, Text port, Text dst) throws NinepException;

    void failed(RuleSet set, Rule rule, String found) throws NinepException;
  }

  public Routing(List<Rules> sources, Scope scope, @Nullable Trace trace) {
    this.sources = sources;
    this.scope = scope;
    this.trace = trace;
  }

  /**
   * Applies patterns until a rule set matches or none is left, and returns true; or returns false
   * before the pattern whose {@link Pattern#cost} would bring the total above {@code steps}.
   *
   * @throws NinepException if a rewrite would make a message that cannot be sent
   */
  public boolean advance(long steps) throws NinepException {
    long left = steps;
    for (; winner == null && source < sources.size(); source++, set = 0) {
      Rules rules = sources.get(source);
      for (; winner == null && set < rules.sets().size(); set++, pattern = 0) {
        if (pattern == 0 && trace == null && !rules.index().isEmpty()) {
          set = rules.index().next(set, signature());
        }
        left = attempt(rules, rules.sets().get(set), left);
        if (left < 0) {
          return false;
        }
      }
    }
    return true;
  }

  /** Goes on to the end, however long that takes. */
  public void finish() throws NinepException {
    advance(Long.MAX_VALUE);
  }

  /** Returns the message, as the rules have left it. */
  public Draft message() {
    return scope.message;
  }

  /** Returns the rule set that matched. */
  public @Nullable RuleSet winner() {
    return winner;
  }

  /** Returns the variables of the rules that the winner belongs to. */
  public Map<String, Text> variables() {
    return scope.variables();
  }

  /** Returns the arguments of the winner's command. */
  public List<Text> arguments(RuleCommand command) throws NinepException {
    List<Text> arguments = new ArrayList<>();
    for (Template word : command.words()) {
      arguments.add(scope.expand(word));
    }
    return arguments;
  }

  @SuppressWarnings("ReferenceEquality") // Equal data that is another object only costs time.
  private long signature() {
    Text data = scope.message.get(Field.DATA);
    if (data != signed) {
      signed = data;
      signature = RuleSetIndex.signature(data);
    }
    return signature;
  }

  /** Returns the steps that are left: less than none if it had to stop. */
  private long attempt(Rules rules, RuleSet candidate, long steps) throws NinepException {
    if (pattern == 0) {
      if (scope.skips(candidate, trace)) {
        return steps - 1;
      }
      scope.enter(rules);
    }
    long left = steps;
    for (List<Rule> patterns = candidate.patterns(); pattern < patterns.size(); pattern++) {
      Rule rule = patterns.get(pattern);
      long cost = Math.min(rule.pattern().cost(scope), Pattern.BLOCKS);
      if (cost > left) {
        anticipate(rule, left);
        return -1;
      }
      left -= cost;
      if (pattern == candidate.search()) {
        searchFromHere(rules);
        return left;
      }
      if (!apply(candidate, rule)) {
        if (pattern == 0 && trace == null) {
          passRepeats(rules.sets());
        }
        return left;
      }
    }
    scope.accept(candidate);
    winner = candidate;
    return left;
  }

  /** Tries this set together with those just after it that also search, and passes them all. */
  private void searchFromHere(Rules rules) throws NinepException {
    int first = set;
    while (set + 1 < rules.sets().size() && rules.sets().get(set + 1).search() >= 0) {
      set++;
    }
    if (search == null) {
      search = new PieceSearch(scope, trace);
    }
    winner = search.run(rules, rules.sets().subList(first, set + 1));
    if (winner != null) {
      scope.accept(winner);
    }
  }

  /** Nothing has changed the message, so the test that has just failed would fail again. */
  private void passRepeats(List<RuleSet> sets) {
    while (set + 1 < sets.size() && sets.get(set + 1).repeatsTest()) {
      set++;
    }
  }

  private void anticipate(Rule rule, long steps) throws NinepException {
    try {
      rule.pattern().anticipate(scope, steps);
    } catch (NinepException e) {
      throw rule.blame(e);
    }
  }

  private boolean apply(RuleSet candidate, Rule rule) throws NinepException {
    if (rule.apply(scope)) {
      return true;
    }
    if (trace != null) {
      trace.failed(candidate, rule, rule.pattern().failure(scope));
    }
    return false;
  }
}
