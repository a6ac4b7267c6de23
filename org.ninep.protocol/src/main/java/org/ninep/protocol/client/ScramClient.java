package org.ninep.protocol.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.scram.Scram;

/** The client's side of one SCRAM-SHA-256 exchange. */
final class ScramClient {
  private final String password;
  private final String nonce;
  private final String bareFirst;
  private @Nullable String signature;

  ScramClient(String user, String password, String nonce) {
    this.password = password;
    this.nonce = nonce;
    this.bareFirst = "n=" + Scram.escape(user) + ",r=" + nonce;
  }

  String first() {
    return Scram.HEADER + bareFirst;
  }

  String prove(String challenge) throws NinepException {
    String bothNonces = Scram.field(challenge, 0, 'r');
    if (!bothNonces.startsWith(nonce) || bothNonces.equals(nonce)) {
      throw new NinepException("the server's SCRAM nonce does not extend ours");
    }
    byte[] salt = Scram.decode(Scram.field(challenge, 1, 's'));
    int iterations = Scram.parseIterations(Scram.field(challenge, 2, 'i'));
    byte[] salted = Scram.salt(password, salt, iterations);
    Scram.Verifier verifier = Scram.Verifier.of(salted, salt, iterations);
    String last = "c=" + Scram.encode(Scram.HEADER.getBytes(UTF_8)) + ",r=" + bothNonces;
    String exchange = bareFirst + "," + challenge + "," + last;
    signature = Scram.signature(verifier, exchange);
    return last + ",p=" + Scram.encode(Scram.mask(Scram.clientKey(salted), verifier, exchange));
  }

  void check(String answer) throws NinepException {
    if (!answer.equals(signature)) {
      throw new NinepException(
          "the server did not prove that it knows this user", NinepException.EACCES);
    }
  }
}
