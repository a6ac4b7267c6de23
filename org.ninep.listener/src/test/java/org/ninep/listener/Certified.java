package org.ninep.listener;

import java.io.IOException;
import java.io.StringWriter;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Date;
import java.util.concurrent.atomic.AtomicLong;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.openssl.jcajce.JcaPEMWriter;
import org.bouncycastle.openssl.jcajce.JcaPKCS8Generator;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

/** A key and its certificate, which is good for 127.0.0.1. */
record Certified(X500Name subject, KeyPair keys, X509Certificate certificate) {
  private static final AtomicLong SERIAL = new AtomicLong();

  static Certified authority(String name) throws Exception {
    return make("CN=" + name, "EC", Instant.now().plusSeconds(3600), null);
  }

  Certified issue(String name) throws Exception {
    return make("CN=" + name, "EC", Instant.now().plusSeconds(3600), this);
  }

  /** With no issuer it signs itself. */
  static Certified make(String name, String algorithm, Instant end, Certified issuer)
      throws Exception {
    KeyPairGenerator generator = KeyPairGenerator.getInstance(algorithm);
    if (algorithm.startsWith("RSA")) {
      generator.initialize(2048);
    }
    KeyPair keys = generator.generateKeyPair();
    X500Name subject = new X500Name(name);
    var holder =
        new JcaX509v3CertificateBuilder(
                issuer == null ? subject : issuer.subject,
                BigInteger.valueOf(SERIAL.incrementAndGet()),
                Date.from(end.minusSeconds(7200)),
                Date.from(end),
                subject,
                keys.getPublic())
            .addExtension(Extension.basicConstraints, true, new BasicConstraints(issuer == null))
            .addExtension(
                Extension.subjectAlternativeName,
                false,
                new GeneralNames(new GeneralName(GeneralName.iPAddress, "127.0.0.1")))
            .build(
                new JcaContentSignerBuilder("SHA256withECDSA")
                    .build((issuer == null ? keys : issuer.keys).getPrivate()));
    return new Certified(subject, keys, new JcaX509CertificateConverter().getCertificate(holder));
  }

  Path saveCertificate(Path file) throws IOException {
    return Files.writeString(file, pem(certificate));
  }

  Path saveKey(Path file) throws IOException {
    return Files.writeString(file, pem(new JcaPKCS8Generator(keys.getPrivate(), null)));
  }

  /** A private key comes out in OpenSSL's traditional form. */
  static String pem(Object content) throws IOException {
    StringWriter text = new StringWriter();
    try (JcaPEMWriter writer = new JcaPEMWriter(text)) {
      writer.writeObject(content);
    }
    return text.toString();
  }
}
