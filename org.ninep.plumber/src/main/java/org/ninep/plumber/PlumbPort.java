package org.ninep.plumber;

import org.osgi.annotation.versioning.ConsumerType;

/**
 * A reader of a port. While it is registered as a service with {@link PortName}, it counts as a
 * client that has the port open: it gets the held messages, and no rule starts a command for the
 * port. The port is made if no rule names it.
 *
 * <p>Its methods are called one at a time, in order, on a thread of the plumber's. They may block:
 * messages then wait in this reader's own backlog. What they throw is logged.
 */
@ConsumerType
public interface PlumbPort {
  /** Takes the next message. */
  void receive(Message message);

  /** Says that this reader fell too far behind, and has lost the next {@code count} messages. */
  default void lost(long count) {}
}
