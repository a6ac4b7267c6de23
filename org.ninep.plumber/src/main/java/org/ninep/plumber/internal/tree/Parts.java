package org.ninep.plumber.internal.tree;

import java.nio.ByteBuffer;
import org.ninep.plumber.internal.message.Text;
import org.ninep.protocol.tree.Read;

/** Answers reads of a text. */
final class Parts {
  private Parts() {}

  /** The part is copied, or a small reply that is never taken would keep a large text alive. */
  static void reply(Read request, Text whole) {
    int start = (int) Math.min(request.offset(), whole.length());
    int end = start + Math.min(request.count(), whole.length() - start);
    request.reply(ByteBuffer.wrap(whole.slice(start, end).toBytes()));
  }
}
