package org.ninep.auth.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.ninep.protocol.auth.Login;

/**
 * Logins of real clients, recorded against a server whose random source was {@code new Random(1)}.
 * The client accepted what the server said, so a server that says the same again is still right.
 */
public final class Recordings {
  private Recordings() {}

  /** What a server said, and whom it let in; nobody is the empty name. */
  public record Outcome(byte[] said, String user) {}

  public static byte[] read(String name) throws IOException {
    try (InputStream in = Recordings.class.getResourceAsStream(name)) {
      return in.readAllBytes();
    }
  }

  /** Gives a login what a client said, as a server does, until it is proved or wants more. */
  public static Outcome play(Login login, String claim, byte[] client) throws IOException {
    ByteArrayOutputStream said = new ByteArrayOutputStream();
    said.write(login.greeting());
    Login.Attempt attempt = login.begin(claim);
    for (int at = 0; attempt.user().isEmpty() && at + attempt.wanted() <= client.length; ) {
      int wanted = attempt.wanted();
      assertThat(wanted).isBetween(1, Login.LONGEST_STEP);
      said.write(attempt.step(Arrays.copyOfRange(client, at, at + wanted)));
      at += wanted;
    }
    return new Outcome(said.toByteArray(), attempt.user().orElse(""));
  }
}
