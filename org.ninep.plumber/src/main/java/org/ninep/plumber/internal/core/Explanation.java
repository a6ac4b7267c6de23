package org.ninep.plumber.internal.core;

import static java.util.Objects.requireNonNull;

import org.ninep.plumber.internal.limits.Allowance;
import org.ninep.plumber.internal.limits.Limits;
import org.ninep.plumber.internal.message.Field;
import org.ninep.plumber.internal.message.Text;
import org.ninep.plumber.internal.ports.Port;
import org.ninep.plumber.internal.rules.Command;
import org.ninep.plumber.internal.rules.Routing;
import org.ninep.plumber.internal.rules.Rule;
import org.ninep.plumber.internal.rules.RuleSet;
import org.ninep.plumber.internal.rules.Scope;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.text.Words;

/** Says in words what the rules do with a message. It sends and starts nothing, but may block. */
public final class Explanation implements Routing.Trace {
  /** How much of a rule, a field or an argument is shown. */
  private static final int SHOWN_BYTES = 1024;

  /** A character is held by a builder that doubles, then as a string and as bytes. */
  private static final int BYTES_PER_CHARACTER = 6;

  private final Exchange exchange;
  private final Allowance allowance;
  private final StringBuilder text = new StringBuilder();

  private Explanation(Exchange exchange, Allowance allowance) {
    this.exchange = exchange;
    this.allowance = allowance;
  }

  /** Explains one whole message. What would be the sender's error is part of the answer. */
  public static String of(Exchange exchange, byte[] packed, Allowance allowance)
      throws NinepException {
    Explanation explanation = new Explanation(exchange, allowance);
    Limits limits = exchange.settings().limits();
    Scope scope = new Scope(packed, limits, allowance, exchange.files);
    try {
      explanation.follow(new Routing(exchange.rules().active(), scope, explanation));
    } catch (NinepException e) {
      explanation.line("would fail: " + e.getMessage());
    }
    return explanation.text.toString();
  }

  @Override
  public void skipped(RuleSet set, Text port, Text dst) throws NinepException {
    line(set.place() + ": skipped: its port is " + port.excerpt() + " but dst is " + dst.excerpt());
  }

  @Override
  public void failed(RuleSet set, Rule rule, String found) throws NinepException {
    String where = rule.file().equals(set.file()) ? "line " + rule.line() : rule.place();
    line(
        set.place()
            + ": no match at "
            + where
            + ": "
            + shown(Text.of(rule.text().replace('\t', ' '))));
    String fixed = rule.pattern().fixedArgument();
    if (!rule.text().contains(fixed)) {
      line("    which is " + shown(Text.of(fixed)));
    }
    line("    " + found);
  }

  private void follow(Routing routing) throws NinepException {
    routing.finish();
    RuleSet winner = routing.winner();
    line(winner == null ? "no rule set matches" : winner.place() + ": matches");
    Disposal disposal = Disposal.of(routing, exchange.ports());
    Port port = disposal.port();
    Command command = disposal.command();
    int readers = port == null ? 0 : port.status().readers();
    if (port != null) {
      line("message:");
      for (Field field : Field.values()) {
        line("    %-4s %s".formatted(field, shown(routing.message().get(field))).stripTrailing());
      }
    }
    if (port != null && readers > 0) {
      String count = readers == 1 ? "1 reader" : readers + " readers";
      line("would deliver it to port " + port.name() + ", which has " + count);
    } else if (command == null) {
      throw Disposal.unread(requireNonNull(port));
    } else {
      if (port != null) {
        String fate = command.holds() ? "hold" : "drop";
        line("would " + fate + " it, since nobody has port " + port.name() + " open");
      }
      line(
          "would run: "
              + Words.join(routing.arguments(command).stream().map(Explanation::shown).toList()));
    }
  }

  private static String shown(Text value) {
    return value.length() <= SHOWN_BYTES
        ? value.toString()
        : value.slice(0, SHOWN_BYTES) + "... (" + value.length() + " bytes)";
  }

  private void line(String line) throws NinepException {
    String safe = Printable.escape(line);
    allowance.reserve((long) BYTES_PER_CHARACTER * safe.length());
    text.append(safe).append('\n');
  }
}
