package org.ninep.protocol.support.scram;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.text.Normalizer;
import java.util.Base64;
import javax.crypto.Mac;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;
import javax.crypto.spec.SecretKeySpec;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;

/** The arithmetic of SCRAM-SHA-256 (RFC 5802 and RFC 7677), which both of its sides need. */
public final class Scram {
  /** The mechanism's name. */
  public static final String NAME = "SCRAM-SHA-256";

  /** The fewest iterations that RFC 7677 allows. */
  public static final int LEAST_ITERATIONS = 4096;

  /** What a client sends first when it binds to no channel and acts for nobody else. */
  public static final String HEADER = "n,,";

  private static final int KEY_BYTES = 32;

  private Scram() {}

  /**
   * What a server keeps in place of a password, with each key in Base64. Its text is RFC 5803's.
   */
  public record Verifier(int iterations, String salt, String storedKey, String serverKey) {
    /** Derives a verifier from a salted password. */
    public static Verifier of(byte[] salted, byte[] salt, int iterations) {
      return new Verifier(
          iterations,
          encode(salt),
          encode(hash(clientKey(salted))),
          encode(hmac(salted, "Server Key")));
    }

    /** Reads what {@link #toString} wrote. */
    public static Verifier parse(String text) throws NinepException {
      String[] parts = text.split("[$:]", -1);
      if (parts.length != 5
          || !parts[0].equals(NAME)
          || decode(parts[2]).length == 0
          || decode(parts[3]).length != KEY_BYTES
          || decode(parts[4]).length != KEY_BYTES) {
        throw new NinepException("not a " + NAME + " verifier");
      }
      return new Verifier(parseIterations(parts[1]), parts[2], parts[3], parts[4]);
    }

    @Override
    public String toString() {
      return NAME + "$" + iterations + ":" + salt + "$" + storedKey + ":" + serverKey;
    }
  }

  /** Stretches a password, after the normalisation that makes equal-looking ones equal. */
  public static byte[] salt(String password, byte[] salt, int iterations) {
    char[] prepared = Normalizer.normalize(password, Normalizer.Form.NFKC).toCharArray();
    try {
      return SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256")
          .generateSecret(new PBEKeySpec(prepared, salt, iterations, 8 * KEY_BYTES))
          .getEncoded();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this Java lacks PBKDF2", e);
    }
  }

  /** Returns the key that a client proves it has. */
  public static byte[] clientKey(byte[] salted) {
    return hmac(salted, "Client Key");
  }

  /** Signs a text. */
  public static byte[] hmac(byte[] key, String text) {
    try {
      Mac mac = Mac.getInstance("HmacSHA256");
      mac.init(new SecretKeySpec(key, "HmacSHA256"));
      return mac.doFinal(text.getBytes(UTF_8));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this Java lacks HMAC-SHA-256", e);
    }
  }

  /** Returns the SHA-256 of some bytes. */
  public static byte[] hash(byte[] bytes) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(bytes);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this Java lacks SHA-256", e);
    }
  }

  /** Turns a client's key into its proof for one exchange, or the proof back into the key. */
  public static byte[] mask(byte[] key, Verifier verifier, String exchange) throws NinepException {
    byte[] masked = hmac(decode(verifier.storedKey()), exchange);
    if (key.length != masked.length) {
      throw new NinepException("a SCRAM proof of " + key.length + " bytes");
    }
    for (int i = 0; i < masked.length; i++) {
      masked[i] ^= key[i];
    }
    return masked;
  }

  /** Returns the server's last message, which shows that it knows the verifier. */
  public static String signature(Verifier verifier, String exchange) throws NinepException {
    return "v=" + encode(hmac(decode(verifier.serverKey()), exchange));
  }

  /** Returns the value of the field of a message that must stand at an index, under a letter. */
  public static String field(String message, int index, char letter) throws NinepException {
    String[] fields = message.split(",", -1);
    if (index >= fields.length
        || !fields[index].startsWith(letter + "=")
        || fields[index].length() == 2) {
      throw new NinepException("a SCRAM message lacks its " + letter + "= field");
    }
    return fields[index].substring(2);
  }

  /** Reads an iteration count. Too few would weaken a proof, and too many would stall a client. */
  public static int parseIterations(String text) throws NinepException {
    if (!text.matches("[0-9]{4,7}") || Integer.parseInt(text) < LEAST_ITERATIONS) {
      throw new NinepException(
          "SCRAM iterations must be from 4096 to 9999999, not " + Printable.excerpt(text));
    }
    return Integer.parseInt(text);
  }

  /** Returns a user's name as a message holds it. */
  public static String escape(String user) {
    return user.replace("=", "=3D").replace(",", "=2C");
  }

  /** Returns bytes that nobody can guess. */
  public static byte[] random(int count) {
    byte[] bytes = new byte[count];
    new SecureRandom().nextBytes(bytes);
    return bytes;
  }

  /** Returns Base64. */
  public static String encode(byte[] bytes) {
    return Base64.getEncoder().encodeToString(bytes);
  }

  /** Reads Base64. */
  public static byte[] decode(String text) throws NinepException {
    try {
      return Base64.getDecoder().decode(text);
    } catch (IllegalArgumentException e) {
      throw new NinepException("bad Base64 in SCRAM data");
    }
  }
}
