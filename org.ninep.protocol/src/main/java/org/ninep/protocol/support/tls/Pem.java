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
import org.ninep.protocol.text.FileLimit;
import org.ninep.protocol.text.SavedText;

/** A file of certificates, a private key or both: in PEM form, or one of them alone in DER. */
final class Pem {
  private static final int INTEGER = 0x02;
  private static final int OCTETS = 0x04;
  private static final int SEQUENCE = 0x30;

  private final Path file;
  private final String text;
  private final List<byte[]> binary;

  private Pem(Path file, String text, List<byte[]> binary) {
    this.file = file;
    this.text = text;
    this.binary = binary;
  }

  static Pem read(Path file, FileLimit limit) throws NinepException {
    byte[] content = limit.read(file);
    return isDer(content)
        ? new Pem(file, "", List.of(content))
        : new Pem(file, String.join("\n", SavedText.lines(file.toString(), content)), List.of());
  }

  List<X509Certificate> certificates() throws NinepException {
    List<X509Certificate> certificates = new ArrayList<>();
    try {
      CertificateFactory factory = CertificateFactory.getInstance("X.509");
      for (byte[] block : binary.isEmpty() ? blocks("(?:TRUSTED )?CERTIFICATE") : binary) {
        certificates.add(
            (X509Certificate) factory.generateCertificate(new ByteArrayInputStream(block)));
      }
    } catch (CertificateException e) {
      throw new NinepException(
          file
              + (binary.isEmpty()
                  ? ": a certificate in it is damaged"
                  : ": not a certificate: unpack a PKCS #12 file with openssl pkcs12 -nodes"));
    }
    if (certificates.isEmpty()) {
      throw new NinepException(file + ": no BEGIN CERTIFICATE line");
    }
    return certificates;
  }

  /**
   * Reads a key in PKCS #8, or in OpenSSL's older forms for RSA (PKCS #1) and EC (SEC 1).
   *
   * @return nothing if the key is not of the same kind as the certified one
   */
  Optional<PrivateKey> key(PublicKey certified) throws NinepException {
    if (text.contains("BEGIN ENCRYPTED PRIVATE KEY") || text.contains("Proc-Type: 4,ENCRYPTED")) {
      throw new NinepException(
          file + ": the key has a passphrase: make a copy without one with openssl pkey");
    }
    List<byte[]> keys = binary.isEmpty() ? blocks("(?:RSA |EC )?PRIVATE KEY") : binary;
    if (keys.isEmpty()) {
      throw new NinepException(file + ": no BEGIN PRIVATE KEY line");
    }
    return decode(keys.get(0), certified)
        .or(() -> decode(pkcs8(keys.get(0), certified), certified));
  }

  private static Optional<PrivateKey> decode(byte[] pkcs8, PublicKey certified) {
    try {
      KeyFactory factory = KeyFactory.getInstance(certified.getAlgorithm());
      return Optional.of(factory.generatePrivate(new PKCS8EncodedKeySpec(pkcs8)));
    } catch (GeneralSecurityException e) {
      return Optional.empty();
    }
  }

  /** Text may also start with the tag of a sequence, "0", but is not that sequence's length. */
  private static boolean isDer(byte[] content) {
    if (content.length < 8 || content[0] != SEQUENCE || (content[1] & 0xff) > 0x83) {
      return false;
    }
    ByteBuffer value = ByteBuffer.wrap(content);
    return enter(value) == value.remaining();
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

  private List<byte[]> blocks(String label) throws NinepException {
    Matcher block =
        Pattern.compile("-----BEGIN " + label + "-----([^-]*)(-----END)?").matcher(text);
    List<byte[]> blocks = new ArrayList<>();
    try {
      while (block.find()) {
        if (block.group(2) == null) {
          throw new NinepException(file + ": cut short: a BEGIN line has no END line");
        }
        blocks.add(Base64.getMimeDecoder().decode(block.group(1)));
      }
    } catch (IllegalArgumentException e) {
      throw new NinepException(file + ": the Base64 between BEGIN and END is damaged");
    }
    return blocks;
  }
}
