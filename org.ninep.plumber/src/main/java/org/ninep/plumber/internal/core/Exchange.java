package org.ninep.plumber.internal.core;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.ninep.plumber.internal.host.Desktop;
import org.ninep.plumber.internal.host.Launch;
import org.ninep.plumber.internal.host.LaunchPlanner;
import org.ninep.plumber.internal.host.RunningCommands;
import org.ninep.plumber.internal.host.Starter;
import org.ninep.plumber.internal.limits.Allowance;
import org.ninep.plumber.internal.message.Text;
import org.ninep.plumber.internal.parser.Library;
import org.ninep.plumber.internal.ports.Port;
import org.ninep.plumber.internal.ports.PortTable;
import org.ninep.plumber.internal.rules.FileChecks;
import org.ninep.plumber.internal.rules.Routing;
import org.ninep.plumber.internal.rules.RuleCommand;
import org.ninep.plumber.internal.rules.Rules;
import org.ninep.plumber.internal.rules.Scope;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.MemoryBudget;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.support.Workers;
import org.ninep.protocol.text.Words;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One plumber: its rules, its ports and its threads. Any thread may use it. */
public final class Exchange implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Exchange.class);

  /** How many file checks may hang before messages that need one are refused. */
  private static final int MAX_STUCK = 256;

  /** A service keeps at most one thread, so only this many stuck ones could stop the rest. */
  private static final int MAX_STUCK_SERVICES = 4096;

  private static final String SAMPLE = "ninep\n\n/\ntext\n\n17\nsrc/sample/a.c:12";

  final FileChecks files;
  final RunningCommands commands;
  final LongAdder received = new LongAdder();
  final LongAdder refused = new LongAdder();

  private final Desktop desktop;
  private final MessageLog log = new MessageLog();
  private final MemoryBudget budget;
  private final PortTable ports;
  private final Rulebook rules;
  private final Workers workers = new Workers("plumber", MAX_STUCK);
  private final Workers callers = new Workers("plumber-services", MAX_STUCK_SERVICES);
  private volatile PlumberSettings settings;

  /** Reads the rules. */
  public Exchange(
      PlumberSettings settings, Library library, Desktop desktop, FileChecks files, Starter starter)
      throws NinepException {
    this.settings = settings;
    this.files = files;
    this.commands =
        new RunningCommands(starter, System::nanoTime, warning -> LOG.warn("{}", warning));
    this.desktop = desktop;
    this.budget =
        new MemoryBudget(
            "bytes of queued and half-written plumb messages", settings.limits().queued());
    this.ports = new PortTable(budget);
    this.rules = new Rulebook(settings, library, ports, workers);
  }

  /**
   * Takes a made-up message through the rules in the background, and sends it nowhere. Expressions
   * are compiled at their first use, and otherwise a person's first message would wait for that.
   */
  public void warmUp() {
    workers.execute(
        () -> {
          try (Allowance allowance = new Allowance(budget)) {
            Scope scope = new Scope(SAMPLE.getBytes(UTF_8), settings.limits(), allowance, files);
            new Routing(rules.active(), scope, null).finish();
          } catch (NinepException e) {
            LOG.debug("the rules refused a sample message", e);
          }
        });
  }

  /** Takes new settings, or if they name bad rules keeps the old ones. It may block. */
  public void configure(PlumberSettings next) throws NinepException {
    rules.configure(next);
    settings = next;
    budget.setLimit(next.limits().queued());
  }

  public PlumberSettings settings() {
    return settings;
  }

  public MemoryBudget budget() {
    return budget;
  }

  public PortTable ports() {
    return ports;
  }

  public Rulebook rules() {
    return rules;
  }

  public MessageLog log() {
    return log;
  }

  /** Returns the threads for work that may block. */
  public Workers workers() {
    return workers;
  }

  /** Returns the threads that call other bundles' code. */
  public Workers callers() {
    return callers;
  }

  /** Returns the port that has a name, and makes it if there is none. */
  public Port port(String name) throws NinepException {
    Port.checkName(name);
    ports.declare(Set.of(Text.of(name)), settings.limits().ports());
    return requireNonNull(ports.find(Text.of(name)));
  }

  /** Returns lines of quoted words: a key, then values. They may be many, so callers take turns. */
  public synchronized String status() {
    StringBuilder text = new StringBuilder();
    String key = "rules";
    for (Rules source : rules.active()) {
      line(text, key, Printable.escape(source.source()), "sets", source.sets().size());
      key = "contributed";
    }
    long delivered = ports.stream().mapToLong(port -> port.status().delivered()).sum();
    long lost = ports.stream().mapToLong(port -> port.status().lost()).sum();
    line(
        text,
        "messages",
        "received",
        received.sum(),
        "refused",
        refused.sum(),
        "delivered",
        delivered,
        "lost",
        lost);
    line(
        text,
        "commands",
        "started",
        commands.started(),
        "running",
        commands.running(),
        "failed",
        commands.failed());
    synchronized (budget) {
      long limit = settings.limits().queued();
      line(text, "queued", "bytes", budget.used(), "limit", limit, "sheds", budget.sheds());
    }
    ports.stream().forEach(port -> describe(port, text));
    return text.toString();
  }

  @Override
  public void close() {
    rules.close();
    workers.close();
    callers.close();
  }

  /** Returns the ways to carry out the command of the rule set that has matched. It may block. */
  List<Launch> ways(Routing routing, RuleCommand command) throws NinepException {
    return new LaunchPlanner(desktop, routing.message(), routing.variables())
        .ways(command.kind(), routing.arguments(command));
  }

  private static void describe(Port port, StringBuilder text) {
    Port.Status now = port.status();
    text.append("port ")
        .append(Words.quote(port.name()))
        .append(" readers ")
        .append(now.readers())
        .append(" backlog ")
        .append(now.backlog())
        .append(" bytes ")
        .append(now.backlogBytes());
    line(text.append(' '), "held", now.held(), "delivered", now.delivered(), "lost", now.lost());
  }

  private static void line(StringBuilder text, Object... words) {
    text.append(Words.join(Stream.of(words).map(String::valueOf).toList())).append('\n');
  }
}
