package org.ninep.protocol.auth;

import java.io.IOException;
import java.util.Optional;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Another system's way to log in, which has listening addresses of its own. Register one as a
 * service with the property {@link #NETWORK}, and every client of {@code NETWORK!host!port} must go
 * through it.
 *
 * <p>Unlike an {@link Authenticator} it is not chosen by the client, and it sees a stream of bytes.
 * The server sends the {@link #greeting}. Then it gathers the bytes that the attempt {@linkplain
 * Attempt#wanted wants}, takes a {@linkplain Attempt#step step} and sends the result, until the
 * attempt has a {@linkplain Attempt#user user}. The connection is not encrypted, so that user is
 * never taken for the person who runs the server.
 *
 * <p>{@link #begin} and the attempt are called on threads of the login's own, and may block; the
 * other methods must not. The server logs each failure, and slows the client that caused it.
 */
@ConsumerType
public interface Login {
  /** The service property that names the network in a dial string, such as {@code p9any}. */
  String NETWORK = "ninep.network";

  /** The most bytes that an attempt may want for one step. */
  int LONGEST_STEP = 8192;

  /**
   * Returns true if the bytes go over the afid of a Tauth. If not they start the connection, before
   * Tversion, and the name in each Tattach is ignored.
   */
  boolean usesAfid();

  /** Returns what the server says first, which may be nothing. */
  byte[] greeting();

  /** Returns what to send before closing a connection whose login, before Tversion, has failed. */
  default byte[] refusal() {
    return new byte[0];
  }

  /**
   * Starts an attempt, when the client's first bytes arrive.
   *
   * @param claim the name in the Tauth, or empty if there is no afid
   */
  Attempt begin(String claim) throws IOException;

  /** One attempt. Its methods are called one at a time. */
  @ConsumerType
  interface Attempt {
    /** Returns how many bytes the next step takes: from 1 to {@link Login#LONGEST_STEP}. */
    int wanted();

    /** Takes exactly that many bytes and returns what to send, or throws to end the attempt. */
    byte[] step(byte[] bytes) throws IOException;

    /** Returns the name that the steps so far have proved, if they have. */
    Optional<String> user();
  }
}
