package org.ninep.listener.internal.tls;

import java.net.Socket;
import java.nio.file.Path;
import java.security.Principal;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.List;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.X509ExtendedKeyManager;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;

/**
 * One certificate chain and its key. Java's own key managers hold back a certificate whose issuer
 * the server did not name, which would turn a wrong certificate into a silent login as nobody.
 */
final class Identity extends X509ExtendedKeyManager {
  private static final String ALIAS = "ninep";

  private final List<X509Certificate> chain;
  private final PrivateKey key;

  private Identity(List<X509Certificate> chain, PrivateKey key) {
    this.chain = chain;
    this.key = key;
  }

  static Identity read(Path certificate, Path key) throws NinepException {
    List<X509Certificate> chain = Pem.certificates(certificate);
    return new Identity(chain, Pem.key(key, chain.get(0).getPublicKey().getAlgorithm()));
  }

  @Override
  public X509Certificate[] getCertificateChain(String alias) {
    return chain.toArray(X509Certificate[]::new);
  }

  @Override
  public PrivateKey getPrivateKey(String alias) {
    return key;
  }

  @Override
  public @Nullable String chooseClientAlias(String[] types, Principal[] issuers, Socket socket) {
    return alias(types);
  }

  @Override
  public @Nullable String chooseServerAlias(String type, Principal[] issuers, Socket socket) {
    return alias(type);
  }

  @Override
  public @Nullable String chooseEngineServerAlias(
      String type, Principal[] issuers, SSLEngine engine) {
    return alias(type);
  }

  @Override
  public String[] getClientAliases(String type, Principal[] issuers) {
    return new String[] {ALIAS};
  }

  @Override
  public String[] getServerAliases(String type, Principal[] issuers) {
    return new String[] {ALIAS};
  }

  private @Nullable String alias(String... types) {
    return List.of(types).contains(key.getAlgorithm()) ? ALIAS : null;
  }
}
