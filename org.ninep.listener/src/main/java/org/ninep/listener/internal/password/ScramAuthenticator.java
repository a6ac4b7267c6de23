package org.ninep.listener.internal.password;

import java.util.Arrays;
import java.util.Map;
import java.util.function.Supplier;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.auth.Authenticator;
import org.ninep.protocol.support.scram.Scram;

/** Checks passwords against the users as they now are. */
record ScramAuthenticator(Supplier<Map<String, Scram.Verifier>> users) implements Authenticator {
  @Override
  public Exchange begin(String user) throws NinepException {
    Map<String, Scram.Verifier> known = users.get();
    Scram.Verifier verifier = known.get(user);
    if (verifier == null) {
      verifier =
          decoy(
              user,
              known.values().stream()
                  .findFirst()
                  .orElseThrow(() -> new NinepException("there are no users")));
    }
    return new ScramExchange(user, verifier, Scram.encode(Scram.random(18)));
  }

  /**
   * An unknown name gets the same salt each time, as a real one does, and a key that nobody has.
   */
  private static Scram.Verifier decoy(String user, Scram.Verifier model) throws NinepException {
    byte[] salt = Scram.hmac(Scram.decode(model.serverKey()), "decoy " + user);
    return Scram.Verifier.of(
        Scram.random(32),
        Arrays.copyOf(salt, Scram.decode(model.salt()).length),
        model.iterations());
  }
}
