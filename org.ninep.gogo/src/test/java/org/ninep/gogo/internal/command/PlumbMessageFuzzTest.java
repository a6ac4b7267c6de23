package org.ninep.gogo.internal.command;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import org.junit.jupiter.api.Timeout;

class PlumbMessageFuzzTest {
  @FuzzTest(maxDuration = "3m")
  @Timeout(300)
  void whateverAPortGivesIsAMessageOrAnError(byte[] input) throws IOException {
    PlumbMessage message;
    try {
      message = PlumbMessage.read(new ByteArrayInputStream(input));
    } catch (IOException e) {
      assertThat(e).hasMessageStartingWith("a message ");
      return;
    }
    if (message != null) {
      PlumbMessage again = PlumbMessage.read(new ByteArrayInputStream(message.pack()));
      assertThat(requireNonNull(again).data()).isEqualTo(message.data());
    }
  }
}
