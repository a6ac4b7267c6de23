package org.ninep.protocol.auth;

import java.io.IOException;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * A mechanism for Tauth. Register one as a service, and every listener offers it.
 *
 * <p>On the afid, a read lists the mechanisms, one a line. The client writes the name of one. Then
 * each write is one {@link Exchange#step}, whose result the next reads return. Once the exchange
 * has {@linkplain Exchange#proved proved} the name, the afid is good for a Tattach by that user.
 *
 * <p>Calls are made on threads of the authenticator's own, and may block. The server logs each
 * failure, slows the client that caused it, and tells it no more than that it failed.
 */
@ConsumerType
public interface Authenticator {
  /** The service property that names the mechanism: one word, such as {@code SCRAM-SHA-256}. */
  String MECHANISM = "ninep.mechanism";

  /** Starts an attempt by a client that claims a name. */
  Exchange begin(String user) throws IOException;

  /** One attempt. Its methods are called one at a time. */
  @ConsumerType
  interface Exchange {
    /** Takes the client's message and returns the answer, or throws to end the attempt. */
    byte[] step(byte[] message) throws IOException;

    /** Returns whether the steps so far prove the name that was claimed. */
    boolean proved();
  }
}
