package org.ninep.plumber.internal.core;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ninep.plumber.internal.limits.Allowance;
import org.ninep.plumber.internal.message.Draft;
import org.ninep.plumber.internal.message.Field;
import org.ninep.plumber.internal.message.Text;
import org.ninep.plumber.internal.ports.Parcel;
import org.ninep.plumber.internal.ports.Port;
import org.ninep.plumber.internal.rules.Command;
import org.ninep.plumber.internal.rules.Routing;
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
  private final Settings settings;
  private final List<Rules> rules;
  private final Allowance allowance;
  private final byte[] packed;
  private @Nullable Routing routing;
  private boolean sent;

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
    if (packed.length <= QUICK_BYTES && !settings.verbose() && routing().advance(QUICK_STEPS)) {
      Disposal disposal = Disposal.of(routing(), exchange.ports());
      Port port = disposal.port();
      if (port != null) {
        sent = port.deliver(parcel(), settings.limits());
        if (!sent && disposal.command() == null) {
          throw Disposal.unread(port);
        }
      }
    }
    return sent;
  }

  /** Charges for the message, before it is left to another thread. */
  public void keep() throws NinepException {
    allowance.keep(packed);
  }

  /** Finishes with the rules. It may block, and has no effect that anyone can see. */
  public void route() throws NinepException {
    routing().finish();
  }

  /** Delivers the routed message, or starts its command. It may block. */
  public void dispose() throws NinepException {
    try {
      log(deliverOrStart(Disposal.of(routing(), exchange.ports())));
      sent = true;
    } catch (NinepException e) {
      log(e.getMessage());
      throw e;
    }
  }

  @Override
  public void close() {
    allowance.close();
    if (!sent) {
      exchange.refused.increment();
    }
  }

  private String deliverOrStart(Disposal disposal) throws NinepException {
    Port port = disposal.port();
    Command command = disposal.command();
    if (port != null && command != null && command.holds()) {
      return holdAndStart(port, command);
    } else if (port != null && port.deliver(parcel(), settings.limits())) {
      return "delivered";
    } else if (command == null) {
      throw Disposal.unread(requireNonNull(port));
    }
    start(command);
    return "started its command";
  }

  /** The message is held first, since the command may open the port at once. */
  private String holdAndStart(Port port, Command command) throws NinepException {
    Parcel parcel = parcel();
    if (port.deliverOrHold(parcel, settings.limits())) {
      return "delivered";
    }
    try {
      start(command);
      return "held, and started its command";
    } catch (NinepException e) {
      if (port.withdraw(parcel)) {
        throw e;
      }
      return "delivered";
    }
  }

  private void start(Command command) throws NinepException {
    List<Text> arguments = routing().arguments(command);
    // Each is copied as a string, to check it, and twice on its way to the system.
    allowance.reserve(5 * Text.length(arguments));
    exchange.commands.start(arguments, settings.namespace(), settings.limits().commands());
  }

  private Parcel parcel() throws NinepException {
    Draft message = routing().message();
    allowance.reserve(message.size());
    return new Parcel(message.pack());
  }

  private Routing routing() throws NinepException {
    if (routing == null) {
      Scope scope = new Scope(packed, settings.limits(), allowance, exchange.files);
      routing = new Routing(rules, scope, null);
    }
    return routing;
  }

  private void log(String outcome) throws NinepException {
    if (settings.verbose()) {
      RuleSet winner = routing().winner();
      Draft message = routing().message();
      LOG.info(
          "plumb {} from {} to {} by {}: {}",
          message.get(Field.DATA).excerpt(),
          message.get(Field.SRC).excerpt(),
          message.get(Field.DST).excerpt(),
          winner == null ? "no rule" : winner.place(),
          Printable.escape(outcome));
    }
  }
}
