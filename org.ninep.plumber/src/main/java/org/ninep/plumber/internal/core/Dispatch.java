package org.ninep.plumber.internal.core;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.ninep.plumber.internal.host.Launch;
import org.ninep.plumber.internal.host.LaunchPlanner;
import org.ninep.plumber.internal.host.RunningCommands.Started;
import org.ninep.plumber.internal.limits.Allowance;
import org.ninep.plumber.internal.message.Draft;
import org.ninep.plumber.internal.message.Field;
import org.ninep.plumber.internal.message.Text;
import org.ninep.plumber.internal.ports.Parcel;
import org.ninep.plumber.internal.ports.Port;
import org.ninep.plumber.internal.rules.Routing;
import org.ninep.plumber.internal.rules.RuleCommand;
import org.ninep.plumber.internal.rules.RuleSet;
import org.ninep.plumber.internal.rules.Rules;
import org.ninep.plumber.internal.rules.Scope;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The sending of one message. A thread that must not wait calls {@link #attempt}; if that is not
 * enough, one that may calls {@link #route} and then {@link #dispose}. One thread has it at a time.
 */
public final class Dispatch implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Dispatch.class);

  /** The largest message, and the most steps in the worst case, for a thread that must not wait. */
  private static final int QUICK_BYTES = 16 << 10;

  private static final int QUICK_STEPS = 200_000;

  private final Exchange exchange;
  private final PlumberSettings settings;
  private final List<Rules> rules;
  private final Allowance allowance;
  private final byte[] packed;
  private @Nullable Routing routing;
  private @Nullable Parcel parcel;
  private boolean sent;

  // For the log of messages.
  private Text data = Text.EMPTY;
  private Supplier<String> outcome = () -> "not sent: its sender gave up waiting";

  /** Takes one whole message, whose bytes nobody will change. */
  public Dispatch(Exchange exchange, byte[] packed) {
    this.exchange = exchange;
    this.settings = exchange.settings();
    this.rules = exchange.rules().active();
    this.allowance = new Allowance(exchange.budget());
    this.packed = packed;
    exchange.received.increment();
  }

  /** Sends the message if that is quick and cannot block, and returns whether it did. */
  public boolean attempt() throws NinepException {
    try {
      if (packed.length <= QUICK_BYTES && !settings.verbose() && routing().advance(QUICK_STEPS)) {
        deliver(Disposal.of(routing(), exchange.ports()));
      }
      return sent;
    } catch (NinepException e) {
      throw refused(e);
    }
  }

  /** Charges for the message, before it is left to another thread. */
  public void keep() throws NinepException {
    try {
      allowance.keep(packed);
    } catch (NinepException e) {
      throw refused(e);
    }
  }

  /** Finishes with the rules. It may block, and has no effect that anyone can see. */
  public void route() throws NinepException {
    try {
      routing().finish();
    } catch (NinepException e) {
      throw refused(e);
    }
  }

  /** Delivers the routed message, or starts its command. It may block. */
  public void dispose() throws NinepException {
    try {
      Disposal disposal = Disposal.of(routing(), exchange.ports());
      RuleCommand command = disposal.command();
      if (!deliver(disposal) && command != null) {
        start(disposal.port(), command);
      }
    } catch (NinepException e) {
      throw refused(e);
    } finally {
      log();
    }
  }

  @Override
  public void close() {
    allowance.close();
    if (!sent) {
      exchange.refused.increment();
    }
    exchange.log().add(data, routing == null ? null : routing.winner(), outcome);
  }

  /**
   * Returns whether the port has readers, which now have the message. If not, there is a command.
   */
  private boolean deliver(Disposal disposal) throws NinepException {
    Port port = disposal.port();
    if (port != null && port.deliver(parcel(), settings.limits())) {
      delivered(port);
    } else if (disposal.command() == null) {
      throw Disposal.unread(requireNonNull(port));
    }
    return sent;
  }

  private void start(@Nullable Port port, RuleCommand command) throws NinepException {
    for (Launch way : exchange.ways(routing(), command)) {
      if (way.mode() == Launch.Mode.CLIENT) {
        holdAndStart(port, way);
        return;
      }
      Started started = start(way);
      if (started != null) {
        sent = true;
        outcome = started::toString;
        return;
      }
    }
    throw LaunchPlanner.noTerminal();
  }

  /** The message is held first, since the command may open the port at once. */
  private void holdAndStart(@Nullable Port port, Launch client) throws NinepException {
    if (port == null) {
      throw Disposal.nowhereToHold(requireNonNull(routing().winner()));
    } else if (port.deliverOrHold(parcel(), settings.limits())) {
      delivered(port);
      return;
    }
    try {
      Started started = start(client);
      sent = true;
      outcome = () -> "held for port " + port.name() + ", and " + started;
    } catch (NinepException e) {
      if (port.withdraw(parcel())) {
        throw e;
      }
      delivered(port);
    }
  }

  private @Nullable Started start(Launch launch) throws NinepException {
    // Each is copied as a string, to check it, and twice on its way to the system.
    allowance.reserve(5 * Text.length(launch.words()));
    String rule = requireNonNull(routing().winner()).place();
    return exchange.commands.start(
        launch, rule, settings.namespace(), settings.limits().commands());
  }

  private void delivered(Port port) {
    sent = true;
    outcome = () -> "delivered to port " + port.name();
  }

  private NinepException refused(NinepException refusal) {
    String text = refusal.getMessage();
    outcome = () -> "refused: " + text;
    return refusal;
  }

  private Parcel parcel() throws NinepException {
    if (parcel == null) {
      Draft message = routing().message();
      allowance.reserve(message.size());
      parcel = new Parcel(message.pack());
    }
    return parcel;
  }

  private Routing routing() throws NinepException {
    if (routing == null) {
      Scope scope = new Scope(packed, settings.limits(), allowance, exchange.files);
      routing = new Routing(rules, scope, null);
      data = routing.message().get(Field.DATA);
    }
    return routing;
  }

  private void log() throws NinepException {
    if (settings.verbose()) {
      RuleSet winner = routing().winner();
      Draft message = routing().message();
      LOG.info(
          "plumb {} from {} to {} by {}: {}",
          message.get(Field.DATA).excerpt(),
          message.get(Field.SRC).excerpt(),
          message.get(Field.DST).excerpt(),
          winner == null ? "no rule" : winner.place(),
          Printable.escape(outcome.get()));
    }
  }
}
