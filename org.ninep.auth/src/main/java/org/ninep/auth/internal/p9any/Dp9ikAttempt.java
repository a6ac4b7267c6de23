package org.ninep.auth.internal.p9any;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Optional;
import java.util.random.RandomGenerator;
import javax.crypto.AEADBadTagException;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.auth.Login;
import org.ninep.protocol.support.Printable;

/**
 * One login: the client's choice of dp9ik, its challenge, and its ticket.
 *
 * <p>The server gives the client's own name as its {@code authid}. A client that finds no
 * authentication server then makes the ticket itself, so it can write any name in it, and only the
 * name whose key was used is proved.
 */
final class Dp9ikAttempt implements Login.Attempt {
  /** The sizes of a name and a domain, each with a final zero. */
  static final int NAME = 28;

  static final int DOMAIN = 48;

  private static final byte AUTH_PAK = 19;
  private static final int CHALLENGE = 8;
  private static final int NONCE = 32;
  private static final int TICKET = Envelope.OVERHEAD + CHALLENGE + 2 * NAME + NONCE;
  private static final int AUTHENTICATOR = Envelope.OVERHEAD + CHALLENGE + NONCE;

  private final String user;
  private final UserKey key;
  private final String domain;
  private final RandomGenerator random;
  private final byte[] choice;
  private final byte[] challenge = new byte[CHALLENGE];
  private byte[] clientChallenge = {};
  private @Nullable KeyExchange exchange;
  private boolean chosen;
  private boolean proved;

  Dp9ikAttempt(String user, UserKey key, String domain, RandomGenerator random) {
    this.user = user;
    this.key = key;
    this.domain = domain;
    this.random = random;
    choice = ("dp9ik " + domain + "\0").getBytes(UTF_8);
  }

  @Override
  public int wanted() {
    if (!chosen) {
      return choice.length;
    }
    return exchange == null ? CHALLENGE : FieldElement.BYTES + TICKET + AUTHENTICATOR;
  }

  @Override
  public byte[] step(byte[] bytes) throws NinepException {
    try {
      if (!chosen) {
        return choose(bytes);
      }
      return exchange == null ? requestTicket(bytes) : checkTicket(exchange, bytes);
    } catch (AEADBadTagException e) {
      throw new NinepException("wrong password, or no such dp9ik user", NinepException.EACCES);
    } catch (GeneralSecurityException e) {
      throw new NinepException("this Java cannot do dp9ik: " + e.getMessage(), NinepException.EIO);
    }
  }

  @Override
  public Optional<String> user() {
    return proved ? Optional.of(user) : Optional.empty();
  }

  private byte[] choose(byte[] bytes) throws NinepException {
    if (!Arrays.equals(bytes, choice)) {
      throw new NinepException(
          "the client chose %s, but only dp9ik in the domain %s is offered"
              .formatted(Printable.excerpt(new String(bytes, UTF_8)), domain));
    }
    chosen = true;
    return "OK\0".getBytes(UTF_8);
  }

  /** Returns {@code type[1] authid[28] authdom[48] chal[8] hostid[28] uid[28] YAs[56]}. */
  private byte[] requestTicket(byte[] bytes) throws GeneralSecurityException {
    clientChallenge = bytes.clone();
    random.nextBytes(challenge);
    exchange = new KeyExchange(user, key, random);
    return ByteBuffer.allocate(1 + 3 * NAME + DOMAIN + CHALLENGE + FieldElement.BYTES)
        .put(AUTH_PAK)
        .put(padded(user, NAME))
        .put(padded(domain, DOMAIN))
        .put(challenge)
        .put(new byte[2 * NAME])
        .put(exchange.offer())
        .array();
  }

  /** Takes {@code YBs Ks{chal cuid suid Kn} Kn{chal RNc}}, and returns {@code Kn{chal RNs}}. */
  private byte[] checkTicket(KeyExchange started, byte[] bytes)
      throws NinepException, GeneralSecurityException {
    ByteBuffer message = ByteBuffer.wrap(bytes);
    byte[] ticketKey = started.finish(take(message, FieldElement.BYTES));
    ByteBuffer ticket = Envelope.SERVER_TICKET.open(ticketKey, take(message, TICKET));
    checkChallenge(ticket);
    take(ticket, NAME); // The name on the client's own machine, which proves nothing here.
    String name = new String(take(ticket, NAME), UTF_8).split("\0", -1)[0];
    if (!name.equals(user)) {
      throw new NinepException(
          "the ticket is for another user, " + Printable.excerpt(name), NinepException.EACCES);
    }
    byte[] sessionKey = take(ticket, NONCE);
    checkChallenge(Envelope.CLIENT_AUTHENTICATOR.open(sessionKey, take(message, AUTHENTICATOR)));
    byte[] nonce = new byte[NONCE];
    random.nextBytes(nonce);
    byte[] text = ByteBuffer.allocate(CHALLENGE + NONCE).put(clientChallenge).put(nonce).array();
    byte[] answer = Envelope.SERVER_AUTHENTICATOR.seal(sessionKey, text);
    proved = true;
    return answer;
  }

  private void checkChallenge(ByteBuffer text) throws NinepException {
    if (!MessageDigest.isEqual(take(text, CHALLENGE), challenge)) {
      throw new NinepException("the ticket is for another login", NinepException.EACCES);
    }
  }

  private static byte[] take(ByteBuffer from, int count) {
    byte[] bytes = new byte[count];
    from.get(bytes);
    return bytes;
  }

  private static byte[] padded(String text, int size) {
    return Arrays.copyOf(text.getBytes(UTF_8), size);
  }
}
