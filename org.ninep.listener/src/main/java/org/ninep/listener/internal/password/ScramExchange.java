package org.ninep.listener.internal.password;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.auth.Authenticator;
import org.ninep.protocol.support.scram.Scram;

/** The server's side of one SCRAM-SHA-256 exchange. */
final class ScramExchange implements Authenticator.Exchange {
  private final String user;
  private final Scram.Verifier verifier;
  private final String serverNonce;
  private String header = "";
  private String nonce = "";
  private String firstMessages = "";
  private boolean proved;

  ScramExchange(String user, Scram.Verifier verifier, String serverNonce) {
    this.user = user;
    this.verifier = verifier;
    this.serverNonce = serverNonce;
  }

  @Override
  public byte[] step(byte[] message) throws NinepException {
    String text = new String(message, UTF_8);
    return (nonce.isEmpty() ? challenge(text) : verify(text)).getBytes(UTF_8);
  }

  @Override
  public boolean proved() {
    return proved;
  }

  private String challenge(String first) throws NinepException {
    // "y" is a client that could bind to the channel, and sees that this server cannot.
    if (!first.startsWith(Scram.HEADER) && !first.startsWith("y,,")) {
      throw new NinepException("channel binding and acting for another user are not supported");
    }
    header = first.substring(0, Scram.HEADER.length());
    String bare = first.substring(header.length());
    if (!Scram.field(bare, 0, 'n').equals(Scram.escape(user))) {
      throw new NinepException("the name in the exchange is not that of the Tauth");
    }
    nonce = Scram.field(bare, 1, 'r') + serverNonce;
    String challenge = "r=" + nonce + ",s=" + verifier.salt() + ",i=" + verifier.iterations();
    firstMessages = bare + "," + challenge;
    return challenge;
  }

  private String verify(String last) throws NinepException {
    if (!Scram.field(last, 0, 'c').equals(Scram.encode(header.getBytes(UTF_8)))
        || !Scram.field(last, 1, 'r').equals(nonce)) {
      throw new NinepException("the proof is for another exchange");
    }
    int end = last.lastIndexOf(',');
    String exchange = firstMessages + "," + last.substring(0, end);
    byte[] key =
        Scram.mask(Scram.decode(Scram.field(last.substring(end + 1), 0, 'p')), verifier, exchange);
    if (!MessageDigest.isEqual(Scram.hash(key), Scram.decode(verifier.storedKey()))) {
      throw new NinepException("wrong password, or no such user");
    }
    proved = true;
    return Scram.signature(verifier, exchange);
  }
}
