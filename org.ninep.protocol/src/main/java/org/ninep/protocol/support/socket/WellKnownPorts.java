package org.ninep.protocol.support.socket;

import java.util.OptionalInt;
import org.ninep.protocol.text.DialString;

/** The ports that are known with no database. */
public final class WellKnownPorts {
  private WellKnownPorts() {}

  /** Returns the port of an address that gives a number, or the name of a 9P service. */
  public static OptionalInt of(DialString address) {
    return switch (address.service()) {
      case "9fs" -> OptionalInt.of(564);
      case "styx" -> OptionalInt.of(6666);
      case "registry" -> OptionalInt.of(6675);
      default -> address.port();
    };
  }
}
