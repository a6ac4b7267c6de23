package org.ninep.plumber.internal.core;

import org.jspecify.annotations.Nullable;
import org.ninep.plumber.internal.message.Field;
import org.ninep.plumber.internal.message.Text;
import org.ninep.plumber.internal.ports.Port;
import org.ninep.plumber.internal.ports.PortTable;
import org.ninep.plumber.internal.rules.Routing;
import org.ninep.plumber.internal.rules.RuleCommand;
import org.ninep.plumber.internal.rules.RuleSet;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;

/**
 * What is to be done with a message that the rules have finished with.
 *
 * @param port where it goes if the port has a reader
 * @param command what is started otherwise
 */
record Disposal(@Nullable Port port, @Nullable RuleCommand command) {
  /** What a pipe with no reader gives. Linux would repeat a write that failed with EAGAIN. */
  private static final int ENXIO = 6;

  /** Decides, or throws if the message could go nowhere whoever was reading. */
  static Disposal of(Routing routing, PortTable ports) throws NinepException {
    RuleSet winner = routing.winner();
    RuleCommand command = winner == null ? null : winner.command();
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
    } else if (command.kind() == RuleCommand.Kind.CLIENT) {
      throw nowhereToHold(winner);
    }
    return new Disposal(null, command);
  }

  static NinepException nowhereToHold(RuleSet winner) {
    return new NinepException(winner.place() + ": no port to hold the message for a client");
  }

  /** Returns the error for a port that has no reader and no command. */
  static NinepException unread(Port port) {
    return new NinepException(
        "nobody has plumb port " + Printable.excerpt(port.name()) + " open", ENXIO);
  }
}
