package org.ninep.plumber;

import org.ninep.protocol.NinepException;
import org.osgi.annotation.versioning.ProviderType;

/**
 * The plumber's service: what {@code plumb/send} and {@code plumb/.explain} do, as calls.
 *
 * <p>Both methods work on the caller's thread, and block while a rule looks at a file or starts a
 * command. Any number of threads may call them.
 */
@ProviderType
public interface Plumber {
  /**
   * Routes a message. On return it has been queued for its port's readers, or a command has been
   * started for it.
   *
   * @throws NinepException if nobody could take it, or it is past a limit
   */
  void send(Message message) throws NinepException;

  /**
   * Returns lines for people that say why each rule set did or did not match a message, and what
   * {@link #send} would do with it. Nothing is sent or started.
   *
   * @throws NinepException if the message is past a limit
   */
  String explain(Message message) throws NinepException;
}
