package org.ninep.listener.internal.tls;

import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Optional;
import javax.naming.InvalidNameException;
import javax.naming.ldap.LdapName;
import javax.naming.ldap.Rdn;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.client.Credentials;

/** Makes TLS contexts, and tells whom a client's certificate names. */
public final class Tls {
  private Tls() {}

  /**
   * Returns a server's context. With no authority it accepts no client certificate at all: Java's
   * own authorities vouch for web sites, not for users.
   */
  public static SSLContext server(Path certificate, Optional<Path> key, Optional<Path> authority)
      throws NinepException {
    Identity identity = Identity.read(certificate, key.orElse(certificate));
    return context(
        identity, authority.isPresent() ? trusting(authority.get()) : new TrustManager[0]);
  }

  /** Returns a client's context. */
  public static SSLContext client(Credentials credentials) throws NinepException {
    Optional<Path> certificate = credentials.certificate();
    Optional<Path> authority = credentials.authority();
    return context(
        certificate.isPresent()
            ? Identity.read(certificate.get(), credentials.key().orElseThrow())
            : null,
        authority.isPresent() ? trusting(authority.get()) : null);
  }

  /** Returns the server's end of a new connection. A certificate is optional, but must be good. */
  public static SSLEngine serverEngine(SSLContext context) {
    SSLEngine engine = context.createSSLEngine();
    engine.setUseClientMode(false);
    engine.setWantClientAuth(true);
    return engine;
  }

  /** Returns the common name in the client's certificate, if it showed one that has exactly one. */
  public static Optional<String> clientName(SSLEngine engine) {
    try {
      List<Object> names =
          new LdapName(engine.getSession().getPeerPrincipal().getName())
              .getRdns().stream()
                  .filter(part -> part.getType().equalsIgnoreCase("CN"))
                  .map(Rdn::getValue)
                  .toList();
      return names.size() == 1 && names.get(0) instanceof String name && isUserName(name)
          ? Optional.of(name)
          : Optional.empty();
    } catch (SSLPeerUnverifiedException | InvalidNameException e) {
      return Optional.empty();
    }
  }

  private static boolean isUserName(String name) {
    return !name.isEmpty() && name.chars().noneMatch(Character::isISOControl);
  }

  private static SSLContext context(@Nullable Identity identity, TrustManager @Nullable [] trust)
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

  private static TrustManager[] trusting(Path authority) throws NinepException {
    List<X509Certificate> certificates = Pem.certificates(authority);
    try {
      KeyStore anchors = KeyStore.getInstance(KeyStore.getDefaultType());
      anchors.load(null, null);
      for (X509Certificate certificate : certificates) {
        anchors.setCertificateEntry("authority" + anchors.size(), certificate);
      }
      TrustManagerFactory factory = TrustManagerFactory.getInstance("PKIX");
      factory.init(anchors);
      return factory.getTrustManagers();
    } catch (GeneralSecurityException | IOException e) {
      throw new NinepException(authority + ": " + e.getMessage());
    }
  }
}
