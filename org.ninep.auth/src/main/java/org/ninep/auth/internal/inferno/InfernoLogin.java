package org.ninep.auth.internal.inferno;

import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.random.RandomGenerator;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.auth.Login;

/**
 * Inferno's login, before 9P.
 *
 * @param file this server's certificate, read at each login, so that a renewed one is used at once
 * @param clock says when certificates have expired
 * @param random a source that is fit for keys
 */
public record InfernoLogin(Path file, InstantSource clock, RandomGenerator random)
    implements Login {
  /** Throws one line for the operator, unless clients could log in now. */
  public void check() throws NinepException {
    var unused = Authinfo.read(file, clock.instant());
  }

  @Override
  public boolean usesAfid() {
    return false;
  }

  @Override
  public byte[] greeting() {
    return Frames.of(InfernoAttempt.VERSION);
  }

  @Override
  public byte[] refusal() {
    return Frames.error("remote: login refused; the server's log says why");
  }

  @Override
  public Attempt begin(String claim) throws NinepException {
    Instant now = clock.instant();
    return new InfernoAttempt(Authinfo.read(file, now), now, random);
  }
}
