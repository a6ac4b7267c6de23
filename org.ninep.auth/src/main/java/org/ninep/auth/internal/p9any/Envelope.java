package org.ninep.auth.internal.p9any;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.ninep.protocol.NinepException;

/**
 * The kinds of encrypted message. Each is {@code label[8] counter[4] text tag[16]} in
 * ChaCha20-Poly1305, whose nonce is the label and the counter.
 */
enum Envelope {
  SERVER_TICKET("form1 Ts"),
  CLIENT_AUTHENTICATOR("form1 Ac"),
  SERVER_AUTHENTICATOR("form1 As");

  /** The bytes that a message has besides its text. */
  static final int OVERHEAD = 28;

  private static final int NONCE = 12;

  private final String label;

  Envelope(String label) {
    this.label = label;
  }

  /** Encrypts the only message of this kind that a key is used for. */
  byte[] seal(byte[] key, byte[] text) throws GeneralSecurityException {
    byte[] nonce = Arrays.copyOf(label.getBytes(US_ASCII), NONCE);
    byte[] sealed = cipher(Cipher.ENCRYPT_MODE, key, nonce).doFinal(text);
    return ByteBuffer.allocate(NONCE + sealed.length).put(nonce).put(sealed).array();
  }

  /** Decrypts a message, or throws {@link javax.crypto.AEADBadTagException} for a wrong key. */
  ByteBuffer open(byte[] key, byte[] message) throws NinepException, GeneralSecurityException {
    if (!new String(message, 0, label.length(), US_ASCII).equals(label)) {
      throw new NinepException("expected a message that begins \"" + label + "\"");
    }
    Cipher cipher = cipher(Cipher.DECRYPT_MODE, key, Arrays.copyOf(message, NONCE));
    return ByteBuffer.wrap(cipher.doFinal(message, NONCE, message.length - NONCE));
  }

  private static Cipher cipher(int mode, byte[] key, byte[] nonce) throws GeneralSecurityException {
    Cipher cipher = Cipher.getInstance("ChaCha20-Poly1305");
    cipher.init(mode, new SecretKeySpec(key, "ChaCha20"), new IvParameterSpec(nonce));
    return cipher;
  }
}
