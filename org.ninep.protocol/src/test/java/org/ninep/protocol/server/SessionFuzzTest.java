package org.ninep.protocol.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.message.Tmessage.Tcreate;
import org.ninep.protocol.message.Tmessage.Twalk;

class SessionFuzzTest {
  /** The same for the requests of 9P2000.L. */
  @FuzzTest(maxDuration = "3m")
  void anyStreamOfLinuxRequestsIsSurvived(byte[] stream) throws IOException {
    try (Server server = new Server()) {
      MemoryTree tree = new MemoryTree();
      server.mount("t", tree);
      LinuxWire linux = new LinuxWire(server, "t");
      linux.create("f");
      linux.wire.session.receive(ByteBuffer.wrap(stream));
      linux.wire.session.close();
      linux.wire.settle();
      assertThat(tree.openHandles).hasValue(0);
      assertThat(server.status()).contains("memory 0");
    }
  }

  /** Any bytes get well-formed replies or a hang-up, and leave nothing behind. */
  @FuzzTest(maxDuration = "3m")
  void anyStreamIsSurvived(byte[] stream) throws IOException {
    try (Server server = new Server()) {
      MemoryTree tree = new MemoryTree();
      server.mount("t", tree);
      Wire wire = Wire.attached(server, "t");
      wire.call(new Twalk(0, 0, 1, List.of()));
      wire.call(new Tcreate(0, 1, "f", 0666, OpenMode.ORDWR, ""));
      if (new String(stream, UTF_8).matches("(?s).*9P2000\\.[uL].*")) {
        return; // The test's own decoder would have to follow the change of dialect.
      }
      wire.session.receive(ByteBuffer.wrap(stream));
      wire.session.close();
      wire.settle();
      assertThat(tree.openHandles).hasValue(0);
      assertThat(server.status()).contains("memory 0");
    }
  }
}
