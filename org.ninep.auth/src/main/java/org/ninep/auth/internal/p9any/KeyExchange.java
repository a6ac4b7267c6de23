package org.ninep.auth.internal.p9any;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.ninep.protocol.NinepException;

/**
 * One AuthPAK exchange, which is SPAKE2-EE: Diffie-Hellman with each public key masked by a point
 * that comes from the user's key. This is the side that speaks first, whose mask is PM.
 */
final class KeyExchange {
  private static final String HMAC = "HmacSHA256";
  private static final int DIGEST = 32;

  private final byte[] scalar = new byte[FieldElement.BYTES];
  private final CurvePoint theirMask;
  private final byte[] offer;

  KeyExchange(String user, UserKey key, RandomGenerator random) throws GeneralSecurityException {
    int size = FieldElement.BYTES;
    byte[] masks = hkdf(sha256(user.getBytes(UTF_8)), key.bytes(), "Plan 9 AuthPAK hash", 2 * size);
    CurvePoint ourMask = CurvePoint.ofHash(Arrays.copyOf(masks, size));
    theirMask = CurvePoint.ofHash(Arrays.copyOfRange(masks, size, 2 * size));
    random.nextBytes(scalar);
    offer = CurvePoint.BASE.times(scalar).plus(ourMask).encode();
  }

  /** Returns this side's public key. */
  byte[] offer() {
    return offer.clone();
  }

  /** Returns the key that the other side now has too, if it knew the user's. */
  byte[] finish(byte[] answer) throws NinepException, GeneralSecurityException {
    byte[] shared = CurvePoint.decode(answer).minus(theirMask).times(scalar).encode();
    return hkdf(sha256(offer, answer), shared, "Plan 9 AuthPAK key", DIGEST);
  }

  private static byte[] sha256(byte[]... parts) throws GeneralSecurityException {
    MessageDigest digest = MessageDigest.getInstance("SHA-256");
    Arrays.stream(parts).forEach(digest::update);
    return digest.digest();
  }

  /** RFC 5869, which the JDK has only from version 25. */
  private static byte[] hkdf(byte[] salt, byte[] secret, String purpose, int size)
      throws GeneralSecurityException {
    Mac mac = Mac.getInstance(HMAC);
    mac.init(new SecretKeySpec(salt, HMAC));
    mac.init(new SecretKeySpec(mac.doFinal(secret), HMAC));
    ByteBuffer output = ByteBuffer.allocate(size + DIGEST);
    byte[] block = {};
    for (byte counter = 1; output.position() < size; counter++) {
      mac.update(block);
      mac.update(purpose.getBytes(UTF_8));
      block = mac.doFinal(new byte[] {counter});
      output.put(block);
    }
    return Arrays.copyOf(output.array(), size);
  }
}
