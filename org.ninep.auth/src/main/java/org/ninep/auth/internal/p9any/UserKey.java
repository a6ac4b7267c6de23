package org.ninep.auth.internal.p9any;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.util.HexFormat;
import java.util.random.RandomGenerator;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;
import org.ninep.protocol.NinepException;

/** The 128-bit key that Plan 9 derives from a password. Whoever has it can log in. */
public final class UserKey {
  private static final int BYTES = 16;
  private static final int ITERATIONS = 9001;

  private final byte[] bytes;

  private UserKey(byte[] bytes) {
    this.bytes = bytes;
  }

  /** Derives a key as passtokey(2) does. */
  public static UserKey ofPassword(String password) throws NinepException {
    if (password.isEmpty()) {
      throw new NinepException("the password is empty");
    }
    byte[] salt = "Plan 9 key derivation".getBytes(UTF_8);
    PBEKeySpec recipe = new PBEKeySpec(password.toCharArray(), salt, ITERATIONS, BYTES * Byte.SIZE);
    try {
      return new UserKey(
          SecretKeyFactory.getInstance("PBKDF2WithHmacSHA1").generateSecret(recipe).getEncoded());
    } catch (GeneralSecurityException e) {
      throw new NinepException("this Java cannot derive a dp9ik key: " + e.getMessage());
    }
  }

  /** Reads what {@link #toString} gave. */
  public static UserKey parse(String word) throws NinepException {
    if (!word.matches("\\p{XDigit}{32}")) {
      throw new NinepException("not a dp9ik key: expected 32 hexadecimal digits");
    }
    return new UserKey(HexFormat.of().parseHex(word));
  }

  /** Returns a key that nobody has. */
  static UserKey decoy(RandomGenerator random) {
    byte[] bytes = new byte[BYTES];
    random.nextBytes(bytes);
    return new UserKey(bytes);
  }

  byte[] bytes() {
    return bytes.clone();
  }

  /** Returns the key itself, to be stored. */
  @Override
  public String toString() {
    return HexFormat.of().formatHex(bytes);
  }
}
