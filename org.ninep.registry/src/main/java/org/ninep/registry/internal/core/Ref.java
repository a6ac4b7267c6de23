package org.ninep.registry.internal.core;

import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;
import org.ninep.registry.store.Stored;

/**
 * Names one service, and never a later one that has its name.
 *
 * @param name its name
 * @param serial its {@link Stored#serial}
 */
public record Ref(String name, long serial) {
  /** Refers to a service. */
  public static Ref to(Stored service) {
    return new Ref(service.name(), service.serial());
  }

  boolean is(@Nullable Stored service) {
    return service != null && service.serial() == serial;
  }

  /** Returns what now has the name, if it is this service. */
  Stored require(@Nullable Stored current) throws NinepException {
    if (current == null || !is(current)) {
      throw gone(current != null);
    }
    return current;
  }

  NinepException gone(boolean replaced) {
    return replaced
        ? new NinepException(
            "service " + Printable.excerpt(name) + " is gone, and another has taken its name",
            NinepException.ENOENT)
        : NinepException.notFound();
  }
}
