package org.ninep.protocol.server;

import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Host;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.tree.User;

/** What a transport knows about its client, which decides the user that an attach gets. */
public final class Peer {
  private enum Proof {
    OWNER,
    LOGIN,
    CERTIFICATE,
    WORD,
    GUEST,
    STRANGER,
    CHALLENGED
  }

  private final Proof proof;
  private final String name;
  private final String source;

  private Peer(Proof proof, String name, String source) {
    this.proof = proof;
    this.name = name;
    this.source = source;
  }

  /** Returns the person who runs the server, who may go by any name. */
  public static Peer owner() {
    return new Peer(Proof.OWNER, Host.user(), "local");
  }

  /** Returns another user of this host, who has their login name whatever they claim. */
  public static Peer login(String name) {
    return new Peer(Proof.LOGIN, name, "local");
  }

  /** Returns a client at {@code source} that has proved a name, and may claim no other. */
  public static Peer proved(String name, String source) {
    return new Peer(Proof.CERTIFICATE, name, source);
  }

  /** Returns a client that is taken at its word, but never for the person who runs the server. */
  public static Peer believed(String source) {
    return new Peer(Proof.WORD, User.NONE.name(), source);
  }

  /** Returns a client that is {@code none} unless it authenticates. */
  public static Peer guest(String source) {
    return new Peer(Proof.GUEST, User.NONE.name(), source);
  }

  /** Returns a client that is refused unless it authenticates. */
  public static Peer stranger(String source) {
    return new Peer(Proof.STRANGER, User.NONE.name(), source);
  }

  /**
   * Returns a client that is refused unless it goes through the {@linkplain Server#offer(String,
   * org.ninep.protocol.auth.Login) login} of a network.
   */
  public static Peer challenged(String network, String source) {
    return new Peer(Proof.CHALLENGED, network, source);
  }

  /** Returns this client once it has logged in, before Tversion. */
  Peer loggedInAs(String user) {
    return new Peer(Proof.LOGIN, user, source);
  }

  /** Returns the network whose login the client has yet to go through, or the empty string. */
  String network() {
    return proof == Proof.CHALLENGED ? name : "";
  }

  static String checkName(String name) throws NinepException {
    if (name.length() > 255 || name.chars().anyMatch(Character::isISOControl)) {
      throw new NinepException("bad user name " + Printable.excerpt(name));
    }
    return name;
  }

  String source() {
    return source;
  }

  boolean mustAuthenticate() {
    return proof == Proof.STRANGER || proof == Proof.CHALLENGED;
  }

  boolean isKnown() {
    return proof == Proof.OWNER || proof == Proof.LOGIN || proof == Proof.CERTIFICATE;
  }

  /** Returns the user of an attach with no afid. The empty claim is no claim. */
  User user(String claim) throws NinepException {
    return switch (proof) {
      case OWNER -> new User(claim.isEmpty() ? name : claim, true);
      case LOGIN -> new User(name, false);
      case CERTIFICATE -> provedUser(name, claim);
      case WORD -> new User(claim.isEmpty() ? name : claim, false);
      case GUEST -> User.NONE;
      case STRANGER, CHALLENGED ->
          throw new NinepException("authentication required", NinepException.EACCES);
    };
  }

  static User provedUser(String proved, String claim) throws NinepException {
    if (!claim.isEmpty() && !claim.equals(proved)) {
      throw new NinepException(
          "authenticated as " + Printable.excerpt(proved) + ", not as " + Printable.excerpt(claim),
          NinepException.EACCES);
    }
    return new User(proved, proved.equals(Host.user()));
  }

  @Override
  public String toString() {
    return source;
  }
}
