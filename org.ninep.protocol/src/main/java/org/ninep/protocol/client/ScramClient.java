package org.ninep.protocol.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.scram.Scram;

/** The client's side of one SCRAM-SHA-256 exchange. */
final class ScramClient {
  /** The file that the messages go over, one to a read or a write. */
  interface Afid {
    void write(byte[] message) throws IOException;

    ByteBuffer read() throws IOException;
  }

  private final Password password;
  private final String nonce;
  private final String bareFirst;
  private @Nullable String signature;

  ScramClient(String user, Password password, String nonce) {
    this.password = password;
    this.nonce = nonce;
    this.bareFirst = "n=" + Scram.escape(user) + ",r=" + nonce;
  }

  /** Proves a name, and fails unless the server, too, proves that it knows the user. */
  static void logIn(String user, Password password, Afid afid) throws IOException {
    afid.write(Scram.NAME.getBytes(UTF_8));
    ScramClient scram = new ScramClient(user, password, Scram.encode(Scram.random(18)));
    scram.check(exchange(afid, scram.prove(exchange(afid, scram.first()))));
  }

  private static String exchange(Afid afid, String message) throws IOException {
    afid.write(message.getBytes(UTF_8));
    return UTF_8.decode(afid.read()).toString();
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
    byte[] salted = password.salted(salt, iterations);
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
