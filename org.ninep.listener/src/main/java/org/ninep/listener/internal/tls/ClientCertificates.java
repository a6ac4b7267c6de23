package org.ninep.listener.internal.tls;

import java.util.List;
import java.util.Optional;
import javax.naming.InvalidNameException;
import javax.naming.ldap.LdapName;
import javax.naming.ldap.Rdn;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLPeerUnverifiedException;

/** Asks clients for certificates, and tells whom they name. */
public final class ClientCertificates {
  private ClientCertificates() {}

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
}
