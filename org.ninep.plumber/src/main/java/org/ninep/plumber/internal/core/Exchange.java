package org.ninep.plumber.internal.core;

import static java.util.Objects.requireNonNull;

import java.util.Set;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.ninep.plumber.internal.host.Commands;
import org.ninep.plumber.internal.host.Starter;
import org.ninep.plumber.internal.limits.Budget;
import org.ninep.plumber.internal.message.Text;
import org.ninep.plumber.internal.parser.Library;
import org.ninep.plumber.internal.ports.Port;
import org.ninep.plumber.internal.ports.Ports;
import org.ninep.plumber.internal.rules.FileChecks;
import org.ninep.plumber.internal.rules.Rules;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.support.Workers;
import org.ninep.protocol.text.Words;

/** One plumber: its rules, its ports and its threads. Any thread may use it. */
public final class Exchange implements AutoCloseable {
  /** How many file checks may hang before messages that need one are refused. */
  private static final int MAX_STUCK = 256;

  final FileChecks files;
  final Commands commands;
  final LongAdder received = new LongAdder();
  final LongAdder refused = new LongAdder();

  private final Budget budget;
  private final Ports ports;
  private final Rulebook rules;
  private final Workers workers = new Workers("plumber", MAX_STUCK);
  private volatile Settings settings;

  /** Reads the rules. */
  public Exchange(Settings settings, Library library, FileChecks files, Starter starter)
      throws NinepException {
    this.settings = settings;
    this.files = files;
    this.commands = new Commands(starter);
    this.budget = new Budget(settings.limits().queued());
    this.ports = new Ports(budget);
    this.rules = new Rulebook(settings, library, ports);
  }

  /** Takes new settings, or if they name bad rules keeps the old ones. It may block. */
  public void configure(Settings next) throws NinepException {
    rules.configure(next);
    settings = next;
    synchronized (budget) {
      budget.setLimit(next.limits().queued());
    }
  }

  public Settings settings() {
    return settings;
  }

  public Budget budget() {
    return budget;
  }

  public Ports ports() {
    return ports;
  }

  public Rulebook rules() {
    return rules;
  }

  /** Returns the threads for work that may block. */
  public Workers workers() {
    return workers;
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
    line(text, "messages", "received", received.sum(), "refused", refused.sum());
    line(text, "commands", "started", commands.started(), "running", commands.running());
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
