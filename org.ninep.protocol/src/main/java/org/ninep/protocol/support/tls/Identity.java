package org.ninep.protocol.support.tls;

import java.net.Socket;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.Principal;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.X509Certificate;
import java.security.interfaces.RSAKey;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.X509ExtendedKeyManager;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.text.FileLimit;

/**
 * One certificate chain and its key. Java's own key managers hold back a certificate whose issuer
 * the server did not name, which would turn a wrong certificate into a silent login as nobody.
 */
public final class Identity extends X509ExtendedKeyManager {
  private static final String ALIAS = "ninep";

  private final List<X509Certificate> chain;
  private final PrivateKey key;

  private Identity(List<X509Certificate> chain, PrivateKey key) {
    this.chain = chain;
    this.key = key;
  }

  /** Reads a chain, whose first certificate must be the one that the key belongs to. */
  public static Identity read(Path certificate, Path key, FileLimit limit) throws NinepException {
    Pem first = Pem.read(certificate, limit);
    List<X509Certificate> chain = first.certificates();
    PublicKey certified = chain.get(0).getPublicKey();
    Optional<PrivateKey> found =
        (key.equals(certificate) ? first : Pem.read(key, limit)).key(certified);
    try {
      if (found.isPresent() && arePair(found.get(), certified)) {
        return new Identity(chain, found.get());
      }
    } catch (GeneralSecurityException e) {
      throw new NinepException(
          key + ": Java cannot sign with this kind of key: use RSA, P-256, P-384 or Ed25519");
    }
    throw new NinepException(key + ": not the key of the first certificate in " + certificate);
  }

  /** Returns the certificate that the key belongs to. */
  public X509Certificate certificate() {
    return chain.get(0);
  }

  private static boolean arePair(PrivateKey key, PublicKey certified)
      throws GeneralSecurityException {
    if (key instanceof RSAKey secret && certified instanceof RSAKey known) {
      return secret.getModulus().equals(known.getModulus());
    }
    String algorithm = key.getAlgorithm();
    Signature signature =
        Signature.getInstance(algorithm.equals("EC") ? "SHA256withECDSA" : algorithm);
    signature.initSign(key);
    signature.update(certified.getEncoded());
    byte[] signed = signature.sign();
    try {
      signature.initVerify(certified);
      signature.update(certified.getEncoded());
      return signature.verify(signed);
    } catch (GeneralSecurityException onAnotherCurve) {
      return false;
    }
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
