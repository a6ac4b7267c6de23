package org.ninep.listener.internal.tls;

import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.text.SavedText;

/** Reads certificates and private keys from PEM files. */
final class Pem {
  private Pem() {}

  static List<X509Certificate> certificates(Path file) throws NinepException {
    List<X509Certificate> certificates = new ArrayList<>();
    try {
      CertificateFactory factory = CertificateFactory.getInstance("X.509");
      for (byte[] block : blocks(file, "CERTIFICATE")) {
        certificates.add(
            (X509Certificate) factory.generateCertificate(new ByteArrayInputStream(block)));
      }
    } catch (CertificateException e) {
      throw new NinepException(file + ": bad certificate: " + e.getMessage());
    }
    if (certificates.isEmpty()) {
      throw new NinepException(file + ": no BEGIN CERTIFICATE line");
    }
    return certificates;
  }

  static PrivateKey key(Path file, String algorithm) throws NinepException {
    List<byte[]> blocks = blocks(file, "PRIVATE KEY");
    if (blocks.isEmpty()) {
      throw new NinepException(
          file + ": no BEGIN PRIVATE KEY line; convert the key with openssl pkcs8 -topk8 -nocrypt");
    }
    try {
      return KeyFactory.getInstance(algorithm)
          .generatePrivate(new PKCS8EncodedKeySpec(blocks.get(0)));
    } catch (GeneralSecurityException e) {
      throw new NinepException(file + ": not the " + algorithm + " key that the certificate needs");
    }
  }

  private static List<byte[]> blocks(Path file, String label) throws NinepException {
    String text = String.join("\n", SavedText.read(file));
    Matcher block = Pattern.compile("-----BEGIN " + label + "-----([^-]*)-----END").matcher(text);
    List<byte[]> blocks = new ArrayList<>();
    try {
      while (block.find()) {
        blocks.add(Base64.getMimeDecoder().decode(block.group(1)));
      }
    } catch (IllegalArgumentException e) {
      throw new NinepException(file + ": bad Base64 in a " + label);
    }
    return blocks;
  }
}
