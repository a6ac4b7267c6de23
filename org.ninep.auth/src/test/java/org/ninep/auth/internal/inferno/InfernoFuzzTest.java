package org.ninep.auth.internal.inferno;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Random;
import org.ninep.auth.internal.Recordings;
import org.ninep.protocol.NinepException;

class InfernoFuzzTest {
  /** The seed is not the recordings', so that they get as far as the signature and no further. */
  @FuzzTest(maxDuration = "3m")
  void noBytesProveAnythingOrFailWithoutACause(byte[] client) throws Exception {
    for (String kind : new String[] {"rsa", "elgamal"}) {
      Path file = Path.of(getClass().getResource(kind + "-authinfo").toURI());
      InfernoLogin login = new InfernoLogin(file, () -> Instant.EPOCH, new Random(2));
      try {
        assertThat(Recordings.play(login, "", client).user()).isEmpty();
      } catch (NinepException e) {
        assertThat(e.getMessage()).isNotBlank();
      }
    }
  }

  @FuzzTest(maxDuration = "3m")
  void anyFileIsACertificateOrIsRefusedByName(byte[] file) throws IOException {
    try {
      assertThat(Authinfo.parse("key", file).key().owner()).isEqualTo("server");
    } catch (NinepException e) {
      assertThat(e).hasMessageStartingWith("key: ");
    }
  }
}
