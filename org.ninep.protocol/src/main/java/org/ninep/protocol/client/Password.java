package org.ninep.protocol.client;

import java.util.Arrays;
import org.ninep.protocol.support.scram.Scram;

/**
 * A password, and its last salted form. Salting is slow on purpose, and a client that logs in again
 * and again is given the same salt each time. State is guarded by this.
 */
final class Password {
  private final String text;
  private byte[] salt = {};
  private int iterations;
  private byte[] salted = {};

  Password(String text) {
    this.text = text;
  }

  synchronized byte[] salted(byte[] wantedSalt, int wantedIterations) {
    if (iterations != wantedIterations || !Arrays.equals(salt, wantedSalt)) {
      salted = Scram.salt(text, wantedSalt, wantedIterations);
      salt = wantedSalt;
      iterations = wantedIterations;
    }
    return salted.clone();
  }
}
