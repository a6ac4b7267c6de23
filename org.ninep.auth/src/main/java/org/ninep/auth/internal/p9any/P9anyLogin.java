package org.ninep.auth.internal.p9any;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.random.RandomGenerator;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.auth.Login;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.support.SecretsFile;

/**
 * p9any on the afid, with dp9ik as its only protocol: p9sk1's keys can be broken from a recording.
 *
 * @param keys the users, read at each login
 * @param domain the authentication domain, by which a client chooses among its keys
 * @param random a source that is fit for keys
 */
public record P9anyLogin(SecretsFile<UserKey> keys, String domain, RandomGenerator random)
    implements Login {
  /** Returns whether the protocol can carry a domain. */
  public static boolean isDomain(String domain) {
    return domain.matches("[^\\s\\p{Cntrl}@]+")
        && domain.getBytes(UTF_8).length < Dp9ikAttempt.DOMAIN;
  }

  /** Returns a name if the protocol can carry it. */
  static String checkName(String name) throws NinepException {
    if (name.getBytes(UTF_8).length >= Dp9ikAttempt.NAME) {
      throw new NinepException(
          "the name %s is too long: dp9ik allows %d bytes"
              .formatted(Printable.excerpt(name), Dp9ikAttempt.NAME - 1));
    }
    return name;
  }

  @Override
  public boolean usesAfid() {
    return true;
  }

  @Override
  public byte[] greeting() {
    return ("v.2 dp9ik@" + domain + "\0").getBytes(UTF_8);
  }

  /** A name that has no key goes through the same steps, so a client cannot tell that. */
  @Override
  public Attempt begin(String claim) throws NinepException {
    UserKey key = keys.read().getOrDefault(checkName(claim), UserKey.decoy(random));
    return new Dp9ikAttempt(claim, key, domain, random);
  }
}
