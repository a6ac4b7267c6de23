package org.ninep.protocol.support.tls;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.text.SavedText;

/** Reads certificates and private keys from PEM files. */
final class Pem {
  private static final int INTEGER = 0x02;
  private static final int OCTETS = 0x04;
  private static final int SEQUENCE = 0x30;

  private Pem() {}

  static List<X509Certificate> certificates(Path file) throws NinepException {
    List<X509Certificate> certificates = new ArrayList<>();
    try {
      CertificateFactory factory = CertificateFactory.getInstance("X.509");
      for (byte[] block : blocks(file, text(file), "CERTIFICATE")) {
        certificates.add(
            (X509Certificate) factory.generateCertificate(new ByteArrayInputStream(block)));
      }
    } catch (CertificateException e) {
      throw new NinepException(file + ": a certificate in it is damaged");
    }
    if (certificates.isEmpty()) {
      throw new NinepException(
          file + ": no BEGIN CERTIFICATE line: certificates must be in PEM form");
    }
    return certificates;
  }

  /**
   * Reads a key in PKCS #8, or in OpenSSL's older forms for RSA (PKCS #1) and EC (SEC 1).
   *
   * @return nothing if the key is not of the same kind as the certified one
   */
  static Optional<PrivateKey> key(Path file, PublicKey certified) throws NinepException {
    String text = text(file);
    if (text.contains("BEGIN ENCRYPTED PRIVATE KEY") || text.contains("Proc-Type: 4,ENCRYPTED")) {
      throw new NinepException(
          file + ": the key has a passphrase: make a copy without one with openssl pkey");
    }
    List<byte[]> keys = blocks(file, text, "PRIVATE KEY");
    for (byte[] bare : blocks(file, text, "(?:RSA|EC) PRIVATE KEY")) {
      keys.add(pkcs8(bare, certified));
    }
    if (keys.isEmpty()) {
      throw new NinepException(file + ": no BEGIN PRIVATE KEY line: the key must be in PEM form");
    }
    try {
      return Optional.of(
          KeyFactory.getInstance(certified.getAlgorithm())
              .generatePrivate(new PKCS8EncodedKeySpec(keys.get(0))));
    } catch (GeneralSecurityException e) {
      return Optional.empty();
    }
  }

  /**
   * PKCS #8 is a version, an algorithm and the bare key. A public key starts with the algorithm.
   */
  private static byte[] pkcs8(byte[] bare, PublicKey certified) {
    ByteBuffer info = ByteBuffer.wrap(certified.getEncoded());
    enter(info);
    byte[] algorithm = new byte[enter(info)];
    info.get(algorithm);
    return der(SEQUENCE, der(INTEGER, new byte[1]), der(SEQUENCE, algorithm), der(OCTETS, bare));
  }

  /** Steps over the tag and the length of a DER value, and returns the length. */
  private static int enter(ByteBuffer der) {
    int length = der.getShort() & 0xff;
    if (length < 0x80) {
      return length;
    }
    byte[] digits = new byte[length - 0x80];
    der.get(digits);
    return new BigInteger(1, digits).intValue();
  }

  private static byte[] der(int tag, byte[]... parts) {
    int length = Arrays.stream(parts).mapToInt(part -> part.length).sum();
    ByteArrayOutputStream value = new ByteArrayOutputStream();
    value.write(tag);
    int digits = Integer.BYTES - Integer.numberOfLeadingZeros(length) / 8;
    if (length >= 0x80) {
      value.write(0x80 + digits);
      for (int i = digits - 1; i > 0; i--) {
        value.write(length >> (8 * i));
      }
    }
    value.write(length);
    Arrays.stream(parts).forEach(value::writeBytes);
    return value.toByteArray();
  }

  private static String text(Path file) throws NinepException {
    return String.join("\n", SavedText.read(file));
  }

  private static List<byte[]> blocks(Path file, String text, String label) throws NinepException {
    Matcher block = Pattern.compile("-----BEGIN " + label + "-----([^-]*)-----END").matcher(text);
    List<byte[]> blocks = new ArrayList<>();
    try {
      while (block.find()) {
        blocks.add(Base64.getMimeDecoder().decode(block.group(1)));
      }
    } catch (IllegalArgumentException e) {
      throw new NinepException(file + ": the Base64 between BEGIN and END is damaged");
    }
    return blocks;
  }
}
