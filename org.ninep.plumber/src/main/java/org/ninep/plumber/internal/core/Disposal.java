package org.ninep.plumber.internal.core;

import org.jspecify.annotations.Nullable;
import org.ninep.plumber.internal.message.Field;
import org.ninep.plumber.internal.message.Text;
import org.ninep.plumber.internal.ports.Port;
import org.ninep.plumber.internal.ports.Ports;
import org.ninep.plumber.internal.rules.Command;
import org.ninep.plumber.internal.rules.Routing;
import org.ninep.plumber.internal.rules.RuleSet;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;

/**
 * What is to be done with a message that the rules have finished with.
 *
 * @param port where it goes if the port has a reader
 * @param command what is started otherwise
 */
record Disposal(@Nullable Port port, @Nullable Command command) {
  /** Decides, or throws if the message could go nowhere whoever was reading. */
  static Disposal of(Routing routing, Ports ports) throws NinepException {
    RuleSet winner = routing.winner();
    Command command = winner == null ? null : winner.command();
    Text dst = routing.message().get(Field.DST);
    if (!dst.isEmpty()) {
      Port port = ports.find(dst);
      if (port == null) {
        throw new NinepException("no such plumb port " + dst.excerpt(), NinepException.ENOENT);
      }
      return new Disposal(port, command);
    } else if (winner == null || command == null) {
      Text data = routing.message().get(Field.DATA);
      throw new NinepException("no matching plumb rule for " + data.excerpt());
    } else if (command.holds()) {
      throw new NinepException(winner.place() + ": no port to hold the message for a client");
    }
    return new Disposal(null, command);
  }

  /** Returns the error for a port that has no reader and no command. */
  static NinepException unread(Port port) {
    return new NinepException(
        "nobody has plumb port " + Printable.excerpt(port.name()) + " open", NinepException.EAGAIN);
  }
}
