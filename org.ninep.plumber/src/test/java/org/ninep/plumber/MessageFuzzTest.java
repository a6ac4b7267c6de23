package org.ninep.plumber;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import org.ninep.protocol.NinepException;

class MessageFuzzTest {
  @FuzzTest(maxDuration = "3m")
  void anyBytesAreRefusedOrSurvivePacking(byte[] bytes) throws NinepException {
    Message message;
    try {
      message = Message.unpack(bytes);
    } catch (NinepException e) {
      assertThat(e.getMessage()).doesNotContain("\n");
      return;
    }
    assertThat(Message.unpack(message.pack())).isEqualTo(message);
  }
}
