package org.ninep.cs.internal;

import java.util.List;
import java.util.OptionalInt;
import org.ninep.protocol.NinepException;

/** What a translation may ask beyond the database. Each method returns nothing if nobody knows. */
interface Lookups {
  /** Returns the name of this host. */
  String sysname();

  /** Returns the names of the registered services that have {@code name server}. */
  List<String> registered(String server) throws NinepException;

  /** Returns the numeric addresses of a host. */
  List<String> addresses(String host) throws NinepException;

  /** Returns the port of a service. */
  OptionalInt port(String protocol, String service) throws NinepException;
}
