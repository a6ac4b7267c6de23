package org.ninep.plumber.internal.parser;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.ninep.plumber.internal.message.Text;
import org.ninep.plumber.internal.rules.Pattern;
import org.ninep.plumber.internal.rules.Rule;
import org.ninep.plumber.internal.rules.RuleCommand;
import org.ninep.plumber.internal.rules.RuleSet;
import org.ninep.plumber.internal.rules.Rules;
import org.ninep.protocol.NinepException;

/** Gathers rules into rule sets. One thread has it at a time. */
final class RuleSets {
  final List<RuleSet> sets;
  final Set<Text> ports;

  // The rule set that is open, if first is not null.
  private @Nullable RuleLine first;
  private final List<Rule> patterns = new ArrayList<>();
  private int search = -1;
  private @Nullable Text port;
  private @Nullable RuleCommand command;

  RuleSets(Rules base) {
    sets = new ArrayList<>(base.sets());
    ports = new LinkedHashSet<>(base.ports());
  }

  void add(RuleLine line, Pattern pattern) throws NinepException {
    open(line);
    if (pattern instanceof Pattern.Contains) {
      if (search >= 0) {
        throw new NinepException("more than one contains in a rule set");
      } else if (patterns.stream().anyMatch(rule -> rule.pattern().rewrites())) {
        throw new NinepException("contains must come before any rule that changes the message");
      }
      search = patterns.size();
    }
    patterns.add(new Rule(line.file, line.number, line.text, pattern));
  }

  void add(RuleLine line, Text name, int maxPorts) throws NinepException {
    open(line);
    if (port != null && !patterns.isEmpty()) {
      throw new NinepException("more than one port in a rule set");
    } else if (ports.add(name) && ports.size() > maxPorts) {
      throw NinepException.overLimit("plumb ports", maxPorts);
    }
    port = name;
  }

  void add(RuleLine line, RuleCommand action) throws NinepException {
    open(line);
    if (command != null) {
      throw new NinepException("more than one start or client action in a rule set");
    }
    command = action;
  }

  /** Ends the rule set that is open. An error names its first line. */
  void end() throws NinepException {
    if (first == null) {
      return;
    } else if (patterns.isEmpty() && command != null) {
      throw first.error(
          "rule set has a command but no pattern; a blank or comment line ends a set");
    } else if (port == null && command == null) {
      throw first.error("rule set has no action; a blank or comment line ends a set");
    } else if (!patterns.isEmpty()) {
      sets.add(
          new RuleSet(
              first.file,
              first.number,
              List.copyOf(patterns),
              port,
              command,
              repeatsTest(),
              search));
    }
    first = null;
    patterns.clear();
    search = -1;
    port = null;
    command = null;
  }

  private void open(RuleLine line) {
    if (first == null) {
      first = line;
    }
  }

  private boolean repeatsTest() {
    return !sets.isEmpty()
        && patterns.get(0).pattern() instanceof Pattern.Is test
        && test.equals(sets.get(sets.size() - 1).patterns().get(0).pattern());
  }
}
