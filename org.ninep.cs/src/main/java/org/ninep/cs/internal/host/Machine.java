package org.ninep.cs.internal.host;

import java.util.List;
import java.util.OptionalInt;

/** What the host's system knows. Every method may block. */
public interface Machine {
  /** Returns the host's own name, without asking DNS; empty if it has none. */
  String name();

  /** Returns the numeric addresses that the resolver has for a name; none if it is unknown. */
  List<String> addresses(String host);

  /** Returns the port that the services file gives a name, for {@code tcp} or {@code udp}. */
  OptionalInt port(String protocol, String service);
}
