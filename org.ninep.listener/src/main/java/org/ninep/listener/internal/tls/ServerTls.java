package org.ninep.listener.internal.tls;

import java.nio.file.Path;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.naming.InvalidNameException;
import javax.naming.ldap.LdapName;
import javax.naming.ldap.Rdn;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.TrustManager;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;
import org.ninep.listener.internal.file.Followed;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.tls.Identity;
import org.ninep.protocol.support.tls.Tls;
import org.ninep.protocol.text.FileLimit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The server's certificate, and the authorities for its clients', as they were read at one time.
 */
public final class ServerTls {
  private static final Logger LOG = LoggerFactory.getLogger(ServerTls.class);

  /**
   * Where they are read from. With no authority no client certificate is accepted at all: Java's
   * own authorities vouch for web sites, not for users.
   */
  public record Source(Path certificate, Path key, Optional<Path> authority) {
    /** Reads the files, ready to follow them. */
    public Followed<ServerTls> read(FileLimit limit) throws NinepException {
      List<Path> files = Stream.concat(Stream.of(certificate, key), authority.stream()).toList();
      return Followed.read("certificates", files, () -> new ServerTls(this, limit));
    }
  }

  private final SSLContext context;
  private final @Nullable X509TrustManager trust;

  private ServerTls(Source source, FileLimit limit) throws NinepException {
    Identity identity = Identity.read(source.certificate(), source.key(), limit);
    trust = source.authority().isPresent() ? Tls.trusting(source.authority().get(), limit) : null;
    context =
        Tls.context(identity, trust == null ? new TrustManager[0] : new TrustManager[] {trust});
    try {
      identity.certificate().checkValidity();
    } catch (CertificateException e) {
      LOG.warn("{}: {}", source.certificate(), outOfDate(identity.certificate()));
    }
  }

  /** Returns the server's end of a new connection. A certificate is optional, but must be good. */
  public SSLEngine newEngine() {
    SSLEngine engine = context.createSSLEngine();
    engine.setUseClientMode(false);
    engine.setWantClientAuth(true);
    return engine;
  }

  /**
   * Returns the common name in the client's certificate, if it showed one that has exactly one. The
   * certificate is checked again, since a handshake that resumes a session checks nothing.
   *
   * @throws NinepException if the certificate is no longer good
   */
  public Optional<String> clientName(SSLEngine engine) throws NinepException {
    Certificate[] shown;
    try {
      shown = engine.getSession().getPeerCertificates();
    } catch (SSLPeerUnverifiedException none) {
      return Optional.empty();
    }
    X509Certificate[] chain = Arrays.copyOf(shown, shown.length, X509Certificate[].class);
    try {
      chain[0].checkValidity();
    } catch (CertificateException e) {
      throw new NinepException("the client's " + outOfDate(chain[0]), NinepException.EACCES);
    }
    if (!isTrusted(chain)) {
      throw new NinepException(
          "the client's certificate is not from a valid authority", NinepException.EACCES);
    }
    return commonName(chain[0]);
  }

  /** Says why a client's handshake failed, for the log. */
  public static String explain(SSLException failure) {
    String text = String.valueOf(failure.getMessage());
    if (text.contains("validity check failed")) {
      return "its certificate has expired, or is not valid yet";
    } else if (text.contains("PKIX") || text.contains("TrustManager")) {
      return "its certificate is not from an authority in tls.ca";
    } else if (text.contains("not an SSL/TLS record")) {
      return "it does not speak TLS: it should dial tls!, not tcp!";
    }
    return text.matches(".*fatal alert: .*(certificate|unknown_ca).*")
        ? "it does not trust the server's certificate"
        : text;
  }

  private boolean isTrusted(X509Certificate[] chain) {
    try {
      if (trust != null) {
        trust.checkClientTrusted(chain, chain[0].getPublicKey().getAlgorithm());
      }
      return trust != null;
    } catch (CertificateException e) {
      return false;
    }
  }

  private static String outOfDate(X509Certificate certificate) {
    return "certificate has expired, or is not valid yet: it is for "
        + certificate.getNotBefore().toInstant()
        + " to "
        + certificate.getNotAfter().toInstant();
  }

  private static Optional<String> commonName(X509Certificate certificate) {
    try {
      List<Object> names =
          new LdapName(certificate.getSubjectX500Principal().getName())
              .getRdns().stream()
                  .filter(part -> part.getType().equalsIgnoreCase("CN"))
                  .map(Rdn::getValue)
                  .toList();
      return names.size() == 1 && names.get(0) instanceof String name && isUserName(name)
          ? Optional.of(name)
          : Optional.empty();
    } catch (InvalidNameException e) {
      return Optional.empty();
    }
  }

  private static boolean isUserName(String name) {
    return !name.isEmpty() && name.chars().noneMatch(Character::isISOControl);
  }
}
