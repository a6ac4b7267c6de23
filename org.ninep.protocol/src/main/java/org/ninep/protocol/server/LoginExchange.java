package org.ninep.protocol.server;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.auth.Login;

/** Cuts a client's bytes into the steps of a {@link Login}. One thread has it at a time. */
final class LoginExchange {
  private final String claim;
  private Login.@Nullable Attempt attempt;
  private ByteBuffer unused = ByteBuffer.allocate(0);
  private volatile @Nullable String user;

  LoginExchange(String claim) {
    this.claim = claim;
  }

  /** Takes as many steps as the bytes so far allow, and returns what they give. This may block. */
  byte[] advance(Login login, byte[] more) throws IOException {
    unused = ByteBuffer.allocate(unused.remaining() + more.length).put(unused).put(more).flip();
    Login.Attempt current = attempt == null ? login.begin(claim) : attempt;
    attempt = null;
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    while (user == null) {
      int wanted = current.wanted();
      if (wanted < 1 || wanted > Login.LONGEST_STEP) {
        throw new NinepException("a step of " + wanted + " bytes");
      } else if (wanted > unused.remaining()) {
        attempt = current;
        break;
      }
      byte[] step = new byte[wanted];
      unused.get(step);
      output.writeBytes(current.step(step));
      String proved = current.user().orElse(null);
      if (proved != null && proved.isEmpty()) {
        throw new NinepException("the name that was proved is empty");
      }
      user = proved == null ? null : Peer.checkName(proved);
    }
    return output.toByteArray();
  }

  /** Returns the name that has been proved, if one has. */
  @Nullable String user() {
    return user;
  }

  /** Returns the bytes that no step has taken. */
  ByteBuffer unused() {
    return unused;
  }
}
