package org.ninep.cs;

import java.io.IOException;
import java.net.InetAddress;
import java.util.List;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Knows the addresses of some hosts. While it is registered as a service, cs asks it about names
 * that the database lacks, before the host's resolver. Sources are asked in the order of their
 * service ranking, and the first that knows a name decides.
 *
 * <p>A source is called on threads of its own, several at once, and may block. If it throws or is
 * late, the query goes on without it, and it is asked nothing more until the late call returns.
 *
 * @see AddressDomain
 */
@ConsumerType
@FunctionalInterface
public interface AddressSource {
  /** Returns the addresses of a host, in the order to try them, or none if it is unknown here. */
  List<InetAddress> addresses(String host) throws IOException;
}
