package org.ninep.protocol.support.tls;

import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateExpiredException;
import java.security.cert.CertificateNotYetValidException;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.text.FileLimit;

/** Makes TLS contexts from PEM files. */
public final class Tls {
  private static final FileLimit CLIENT_FILES = new FileLimit("certificates and keys", 4 << 20);

  private Tls() {}

  /** Returns a client's context. With no authority it trusts Java's own. */
  public static SSLContext client(
      Optional<Path> certificate, Optional<Path> key, Optional<Path> authority)
      throws NinepException {
    return context(
        certificate.isPresent()
            ? Identity.read(certificate.get(), key.orElse(certificate.get()), CLIENT_FILES)
            : null,
        authority.isPresent()
            ? new TrustManager[] {trusting(authority.get(), CLIENT_FILES)}
            : null);
  }

  /** Says why a handshake failed, in words for whoever dialled. */
  public static String explain(Exception failure) {
    String text = String.valueOf(failure.getMessage());
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof CertificateExpiredException) {
        return "the server's certificate has expired";
      } else if (cause instanceof CertificateNotYetValidException) {
        return "the server's certificate is not valid yet: check both clocks";
      }
    }
    if (text.contains("PKIX") || text.contains("trustAnchors")) {
      return "the server's certificate is from an unknown authority:"
          + " give that authority's certificate with --ca";
    } else if (text.contains("No subject alternative") || text.contains("No name matching")) {
      return "the server's certificate is for another host: dial a name or address that it lists";
    } else if (text.matches(".*fatal alert: .*(certificate|unknown_ca).*")) {
      return "the server refused the client certificate:"
          + " it has expired, or is not from an authority that the server trusts";
    } else if (text.contains("terminated the handshake") || text.contains("unrecognized SSL")) {
      return "the server did not answer in TLS: if it has none, dial tcp!, not tls!";
    }
    return "TLS failed: " + text.replaceAll("(\\w+\\.)+\\w+Exception: ", "");
  }

  /** Returns a context that shows an identity, and trusts as told; null is Java's own trust. */
  public static SSLContext context(@Nullable Identity identity, TrustManager @Nullable [] trust)
      throws NinepException {
    try {
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(identity == null ? null : new KeyManager[] {identity}, trust, null);
      context.getServerSessionContext().setSessionCacheSize(1000);
      return context;
    } catch (GeneralSecurityException e) {
      throw new NinepException("TLS cannot be set up: " + e.getMessage());
    }
  }

  /** Returns what accepts the certificates that the authorities in a file vouch for. */
  public static X509TrustManager trusting(Path authority, FileLimit limit) throws NinepException {
    List<X509Certificate> certificates = Pem.read(authority, limit).certificates();
    try {
      KeyStore anchors = KeyStore.getInstance(KeyStore.getDefaultType());
      anchors.load(null, null);
      for (X509Certificate certificate : certificates) {
        anchors.setCertificateEntry("authority" + anchors.size(), certificate);
      }
      TrustManagerFactory factory = TrustManagerFactory.getInstance("PKIX");
      factory.init(anchors);
      return (X509TrustManager) factory.getTrustManagers()[0];
    } catch (GeneralSecurityException | IOException e) {
      throw new NinepException(authority + ": " + e.getMessage());
    }
  }
}
