package org.ninep.protocol.tree;

import java.nio.ByteBuffer;
import org.osgi.annotation.versioning.ProviderType;

/**
 * A read that waits for its answer. Any thread may answer, and only the first answer counts. No
 * method blocks or calls back into the tree, so they are safe under a lock.
 */
@ProviderType
public interface Read {
  /** Returns where to read, which is never negative. */
  long offset();

  /** Returns the most bytes that the answer may hold. */
  int count();

  /**
   * Answers with the remaining bytes of a buffer, at most {@link #count} of them; none means the
   * end of the file. The bytes are not copied, and must not change afterwards.
   *
   * @return false if the client flushed the read first, so that nothing may be consumed
   */
  boolean reply(ByteBuffer data);

  /** Answers with the part of a file's whole content that the offset and count ask for. */
  default boolean replyFrom(byte[] content) {
    int start = (int) Math.min(offset(), content.length);
    return reply(ByteBuffer.wrap(content, start, Math.min(count(), content.length - start)));
  }

  /**
   * Answers with an error.
   *
   * @return false if the client flushed the read first, and so was not told
   */
  boolean fail(Throwable error);

  /**
   * Says that the answer is being worked out, and needs no event to happen first. Later requests on
   * the fid then wait for it, as they do not for a blocked read. Call it within {@link
   * Handle#read}.
   */
  void keepOrder();
}
