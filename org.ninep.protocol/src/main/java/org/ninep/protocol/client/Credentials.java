package org.ninep.protocol.client;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.support.scram.Scram;

/** A name to attach under, and what proves it. Instances are immutable. */
public final class Credentials {
  private static final int ITERATIONS = 100_000;

  private final String user;
  private final @Nullable Password password;
  private final @Nullable Path certificate;
  private final @Nullable Path key;
  private final @Nullable Path authority;

  private Credentials(
      String user,
      @Nullable Password password,
      @Nullable Path certificate,
      @Nullable Path key,
      @Nullable Path authority) {
    this.user = user;
    this.password = password;
    this.certificate = certificate;
    this.key = key;
    this.authority = authority;
  }

  /**
   * Returns a name with no proof. The empty name takes whichever the server knows the client by.
   */
  public static Credentials of(String user) {
    return new Credentials(user, null, null, null, null);
  }

  /** Returns what a server stores to check a password by, with a fresh salt (RFC 5803). */
  public static String verifier(String password) {
    byte[] salt = Scram.random(16);
    return Scram.Verifier.of(Scram.salt(password, salt, ITERATIONS), salt, ITERATIONS).toString();
  }

  /** Returns a copy that proves the name by SCRAM-SHA-256. The password itself is never sent. */
  public Credentials withPassword(String password) {
    return new Credentials(user, new Password(password), certificate, key, authority);
  }

  /** Returns a copy that shows a TLS certificate, from PEM files of its chain and its key. */
  public Credentials withCertificate(Path certificate, Path key) {
    return new Credentials(user, password, certificate, key, authority);
  }

  /** Returns a copy that trusts the certificates of a PEM file, in place of Java's own. */
  public Credentials withAuthority(Path authority) {
    return new Credentials(user, password, certificate, key, authority);
  }

  /** Returns the name to claim. */
  public String user() {
    return user;
  }

  /** Returns the file of the client's certificate chain. */
  public Optional<Path> certificate() {
    return Optional.ofNullable(certificate);
  }

  /** Returns the file of the client's private key. */
  public Optional<Path> key() {
    return Optional.ofNullable(key);
  }

  /** Returns the file of the certificates that a server's must come from. */
  public Optional<Path> authority() {
    return Optional.ofNullable(authority);
  }

  @Nullable Password password() {
    return password;
  }
}
