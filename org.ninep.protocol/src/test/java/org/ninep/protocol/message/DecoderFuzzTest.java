package org.ninep.protocol.message;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.nio.ByteBuffer;
import org.ninep.protocol.NinepException;

class DecoderFuzzTest {
  @FuzzTest(maxDuration = "3m")
  void aFrameIsRefusedOrMeansTheSameWhenWrittenAgain(byte[] frame) throws NinepException {
    boolean request = frame.length < 5 || frame[4] % 2 == 0;
    for (Dialect dialect : Dialect.values()) {
      Fcall message;
      try {
        message = decode(ByteBuffer.wrap(frame), request, dialect);
      } catch (NinepException e) {
        assertThat(e.getMessage()).containsAnyOf("malformed message", "unknown request");
        continue;
      }
      if (message instanceof LinuxRequest
          || (dialect == Dialect.LINUX && message instanceof Rmessage.Rerror)) {
        continue; // The one is never written, and the other loses its text.
      }
      assertThat(decode(Encoder.frame(message, dialect), request, dialect)).isEqualTo(message);
    }
  }

  private static Fcall decode(ByteBuffer frame, boolean request, Dialect dialect)
      throws NinepException {
    return request ? Decoder.request(frame, dialect) : Decoder.reply(frame, dialect);
  }
}
