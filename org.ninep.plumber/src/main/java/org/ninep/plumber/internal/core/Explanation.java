package org.ninep.plumber.internal.core;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ninep.plumber.internal.host.Launch;
import org.ninep.plumber.internal.host.LaunchPlanner;
import org.ninep.plumber.internal.limits.Allowance;
import org.ninep.plumber.internal.limits.PlumberLimits;
import org.ninep.plumber.internal.message.Draft;
import org.ninep.plumber.internal.message.Field;
import org.ninep.plumber.internal.message.Text;
import org.ninep.plumber.internal.ports.Port;
import org.ninep.plumber.internal.rules.Pattern;
import org.ninep.plumber.internal.rules.Routing;
import org.ninep.plumber.internal.rules.Rule;
import org.ninep.plumber.internal.rules.RuleCommand;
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

  /** How much is said. */
  public enum Detail {
    /** The outcome, then a line for each of the user's rule sets that failed. */
    BRIEF,
    /** Every rule set that was tried, with its expressions spelled out, and then the outcome. */
    FULL
  }

  private final Exchange exchange;
  private final Allowance allowance;
  private final boolean brief;
  private final StringBuilder outcome = new StringBuilder();
  private final StringBuilder reasons = new StringBuilder();

  /** The first file that a stock rule looked for in vain. */
  private String missing = "";

  private Explanation(Exchange exchange, Allowance allowance, Detail detail) {
    this.exchange = exchange;
    this.allowance = allowance;
    this.brief = detail == Detail.BRIEF;
  }

  /** Explains one whole message. What would be the sender's error is part of the answer. */
  public static String of(Exchange exchange, byte[] packed, Allowance allowance, Detail detail)
      throws NinepException {
    return new Explanation(exchange, allowance, detail).explain(packed);
  }

  @Override
  public void skipped(RuleSet set, Text port, Text dst) throws NinepException {
    if (!brief || !isStock(set)) {
      String why = "its port is " + port.excerpt() + " but dst is " + dst.excerpt();
      line(reasons, set.place() + ": skipped: " + why);
    }
  }

  @Override
  public void failed(RuleSet set, Rule rule, String found) throws NinepException {
    if (brief && isStock(set)) {
      boolean file =
          rule.pattern() instanceof Pattern.Exists || rule.pattern() instanceof Pattern.Find;
      missing = missing.isEmpty() && file ? found : missing;
      return;
    }
    String where = rule.file().equals(set.file()) ? "line " + rule.line() : rule.place();
    String text = shown(Text.of(rule.text().replace('\t', ' ')));
    line(reasons, set.place() + ": no match at " + where + ": " + text);
    String fixed = rule.pattern().fixedArgument();
    if (!brief && !rule.text().contains(fixed)) {
      line(reasons, "    which is " + shown(Text.of(fixed)));
    }
    line(reasons, "    " + found);
  }

  private String explain(byte[] packed) throws NinepException {
    PlumberLimits limits = exchange.settings().limits();
    Scope scope = new Scope(packed, limits, allowance, exchange.files);
    Routing routing = new Routing(exchange.rules().active(), scope, this);
    try {
      routing.finish();
      if (!brief) {
        line(outcome, verdict(routing));
      }
      follow(routing);
    } catch (NinepException e) {
      line(outcome, "would fail: " + e.getMessage());
    }
    if (!brief) {
      return reasons.append(outcome).toString();
    } else if (routing.winner() != null) {
      line(outcome, verdict(routing));
    } else if (!missing.isEmpty()) {
      line(outcome, "    " + missing);
    }
    return outcome.append(reasons).toString();
  }

  private static String verdict(Routing routing) {
    RuleSet winner = routing.winner();
    return winner == null ? "no rule set matches" : winner.place() + ": matches";
  }

  private void follow(Routing routing) throws NinepException {
    Disposal disposal = Disposal.of(routing, exchange.ports());
    Port port = disposal.port();
    if (port != null && !brief) {
      line(outcome, "message:");
      fields(routing.message(), List.of(Field.values()));
    }
    for (String sentence : fate(routing, port, disposal)) {
      line(outcome, sentence);
    }
    if (port != null && brief) {
      fields(routing.message(), List.of(Field.DATA, Field.ATTR));
    }
  }

  private List<String> fate(Routing routing, @Nullable Port port, Disposal disposal)
      throws NinepException {
    RuleCommand command = disposal.command();
    int readers = port == null ? 0 : port.status().readers();
    if (port != null && readers > 0) {
      String count = readers == 1 ? "1 reader" : readers + " readers";
      return List.of("would deliver it to port " + port.name() + ", which has " + count);
    } else if (command == null) {
      throw Disposal.unread(requireNonNull(port));
    }
    List<Launch> ways = exchange.ways(routing, command);
    if (ways.isEmpty()) {
      throw LaunchPlanner.noTerminal();
    }
    Launch.Mode last = ways.get(ways.size() - 1).mode();
    List<String> sentences = new ArrayList<>();
    if (port != null) {
      String unread = ", since nobody has port " + port.name() + " open";
      boolean holds = last == Launch.Mode.CLIENT;
      sentences.add(
          (holds ? "would hold it" : brief ? "would start a program" : "would drop it") + unread);
    }
    String verb = "would run: ";
    for (Launch way : ways) {
      String words = Words.join(way.words().stream().map(Explanation::shown).toList());
      sentences.add(
          (way.mode() == Launch.Mode.TMUX ? "if tmux is running, " + verb : verb) + words);
      verb = "if not, would run: ";
    }
    if (last == Launch.Mode.TMUX) {
      sentences.add("if not, would fail: " + LaunchPlanner.noTerminal().getMessage());
    }
    return sentences;
  }

  private void fields(Draft message, List<Field> fields) throws NinepException {
    for (Field field : fields) {
      if (!brief || !message.get(field).isEmpty()) {
        line(outcome, "    %-4s %s".formatted(field, shown(message.get(field))).stripTrailing());
      }
    }
  }

  private boolean isStock(RuleSet set) {
    return exchange.rules().library().isStock(set.file());
  }

  private static String shown(Text value) {
    return value.length() <= SHOWN_BYTES
        ? value.toString()
        : value.slice(0, SHOWN_BYTES) + "... (" + value.length() + " bytes)";
  }

  private void line(StringBuilder part, String line) throws NinepException {
    String safe = Printable.escape(line);
    allowance.reserve((long) BYTES_PER_CHARACTER * safe.length());
    part.append(safe).append('\n');
  }
}
