package org.ninep.plumber.internal.rules;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ninep.plumber.internal.message.Attributes;
import org.ninep.plumber.internal.message.Draft;
import org.ninep.plumber.internal.message.Field;
import org.ninep.plumber.internal.message.ScreenText;
import org.ninep.plumber.internal.message.Text;
import org.ninep.plumber.internal.regexp.Match;
import org.ninep.plumber.internal.regexp.Regexp;
import org.ninep.protocol.NinepException;

/**
 * Tries neighbouring rule sets that have {@code data contains} on the pieces of one message's data:
 * the earliest piece first, then the first set, then the longest piece. A try that fails leaves the
 * message as it was. It belongs to the thread that is routing the message.
 */
final class PieceSearch {
  /** How many pieces the searches of one message may try. */
  static final int MAX_TRIES = 2048;

  /** How many bytes their expressions may read, and their tries copy. */
  private static final long MAX_STEPS = 16 << 20;

  /** What a try costs for each byte of its piece, since it finds the groups. */
  private static final int TRY_STEPS = 64;

  /** How far before a click a piece may begin. */
  private static final int REACH = 8192;

  private final Scope scope;
  private final Routing.@Nullable Trace trace;
  private final BitSet lengths = new BitSet();
  private int tries;
  private long steps;

  /** A rule set that takes part. */
  private static final class Entrant {
    final RuleSet set;
    final Regexp regexp;

    // The try that best explains why it did not win, if there is a trace.
    int failedEnd = -1;
    Rule failedRule;
    String found = "";

    Entrant(RuleSet set) {
      this.set = set;
      this.failedRule = set.patterns().get(set.search());
      this.regexp = ((Pattern.Contains) failedRule.pattern()).regexp();
    }
  }

  PieceSearch(Scope scope, Routing.@Nullable Trace trace) {
    this.scope = scope;
    this.trace = trace;
  }

  /** Returns the set that matches, with the message as that set has left it. */
  @Nullable RuleSet run(Rules rules, List<RuleSet> sets) throws NinepException {
    List<Entrant> entrants = new ArrayList<>(sets.size());
    for (RuleSet set : sets) {
      if (!scope.skips(set, trace) && qualifies(rules, set)) {
        entrants.add(new Entrant(set));
      }
    }
    Draft message = scope.message;
    boolean clicked = message.click() != Draft.NO_CLICK;
    Entrant winner = null;
    if (message.click() != Draft.MISSED) {
      ScreenText screen = scope.screenText();
      Text attr = message.get(Field.ATTR);
      scope.attrWithoutClick = clicked ? Attributes.delete(attr, Draft.CLICK) : attr;
      winner = scan(rules, entrants, screen.text(), screen.click());
      for (int i = 0; winner == null && i < screen.links().size(); i++) {
        winner = scan(rules, entrants, screen.links().get(i), Draft.NO_CLICK);
      }
    }
    if (trace != null) {
      report(trace, entrants, winner, clicked);
    }
    return winner == null ? null : winner.set;
  }

  /** Applies the patterns before the {@code contains}, none of which changes anything. */
  private boolean qualifies(Rules rules, RuleSet set) throws NinepException {
    scope.enter(rules);
    for (int i = 0; i < set.search(); i++) {
      Rule rule = set.patterns().get(i);
      if (!rule.apply(scope)) {
        if (trace != null) {
          trace.failed(set, rule, rule.pattern().failure(scope));
        }
        return false;
      }
    }
    return true;
  }

  private @Nullable Entrant scan(Rules rules, List<Entrant> entrants, Text text, int click)
      throws NinepException {
    int first = Math.max(click, 0);
    while (first > 0 && text.at(first - 1) != '\n' && !beyondReach(text, first, click)) {
      first--;
    }
    int last = click < 0 ? text.length() - 1 : Math.min(click, text.length() - 1);
    for (int start = first; start <= last && !spent(); start += Text.width(text.runeAt(start))) {
      if (WordEdges.canStart(text, start)) {
        for (Entrant entrant : entrants) {
          if (triesFrom(rules, entrant, text, start, click)) {
            return entrant;
          }
        }
      }
    }
    return null;
  }

  private static boolean beyondReach(Text text, int at, int click) {
    return click - at >= REACH && text.at(at) >= 0;
  }

  private boolean triesFrom(Rules rules, Entrant entrant, Text text, int start, int click)
      throws NinepException {
    if (spent()) {
      return false;
    }
    steps += 1 + entrant.regexp.matchLengths(text, start, lengths);
    for (int length = lengths.length() - 1;
        length > 0 && start + length >= click && !spent();
        length = lengths.previousSetBit(length - 1)) {
      int end = start + length;
      if (WordEdges.canEnd(text, end)
          && attempt(rules, entrant, entrant.regexp.matchKnown(text, start, end))) {
        return true;
      }
    }
    return false;
  }

  private boolean attempt(Rules rules, Entrant entrant, Match piece) throws NinepException {
    tries++;
    steps += (long) TRY_STEPS * (piece.end() - piece.start()) + scope.attrWithoutClick.length();
    Draft before = scope.message.copy();
    scope.enter(rules);
    scope.piece = piece;
    for (Rule rule : entrant.set.patterns()) {
      if (!rule.apply(scope)) {
        // Of the pieces that end together, the last to start has the least of the text around it.
        if (trace != null && (entrant.failedEnd < 0 || entrant.failedEnd == piece.end())) {
          entrant.failedEnd = piece.end();
          entrant.failedRule = rule;
          entrant.found = rule.pattern().failure(scope);
        }
        scope.message.restore(before);
        return false;
      }
    }
    return true;
  }

  private boolean spent() {
    return tries >= MAX_TRIES || steps >= MAX_STEPS;
  }

  private void report(
      Routing.Trace to, List<Entrant> entrants, @Nullable Entrant winner, boolean clicked)
      throws NinepException {
    String nothing =
        winner != null
            ? "nothing matches before the piece that " + winner.set.place() + " takes"
            : spent()
                ? "the search gave up, since the text is too long"
                : "nothing matches " + (clicked ? "at the click" : "in the data");
    for (Entrant entrant : entrants) {
      if (entrant != winner) {
        to.failed(entrant.set, entrant.failedRule, entrant.failedEnd < 0 ? nothing : entrant.found);
      }
    }
  }
}
