package org.ninep.protocol.tree;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads a text that holds still until it is read from its start again. */
final class SnapshotHandle implements Handle {
  private final Supplier<String> text;
  private byte @Nullable [] bytes;

  SnapshotHandle(Supplier<String> text) {
    this.text = text;
  }

  @Override
  public void read(Read request) {
    if (bytes == null || request.offset() == 0) {
      bytes = text.get().getBytes(UTF_8);
    }
    request.replyFrom(bytes);
  }
}
