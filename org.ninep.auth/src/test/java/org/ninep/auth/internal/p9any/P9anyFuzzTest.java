package org.ninep.auth.internal.p9any;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.ninep.auth.internal.Recordings;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.SecretsFile;
import org.ninep.protocol.text.FileLimit;

class P9anyFuzzTest {
  private static final SecretsFile<UserKey> NOBODY =
      new SecretsFile<>(Path.of("target/no-such-keys"), new FileLimit("max", 1), UserKey::parse);

  @FuzzTest(maxDuration = "3m")
  void noBytesProveAnythingOrFailWithoutACause(byte[] client) throws IOException {
    try {
      P9anyLogin login = new P9anyLogin(NOBODY, "ninep", new Random(1));
      assertThat(Recordings.play(login, "glenda", client).user()).isEmpty();
    } catch (NinepException e) {
      assertThat(e.getMessage()).isNotBlank();
    }
  }

  @FuzzTest(maxDuration = "3m")
  void aPointThatIsAcceptedHasNoOtherEncoding(byte[] input) {
    byte[] bytes = Arrays.copyOf(input, FieldElement.BYTES);
    try {
      assertThat(CurvePoint.decode(bytes).encode()).isEqualTo(bytes);
    } catch (NinepException e) {
      assertThat(e).hasMessageContaining("not a point");
    }
  }
}
