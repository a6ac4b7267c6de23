package org.ninep.protocol.message;

import java.nio.ByteBuffer;
import org.ninep.protocol.Qid;

/** The replies to each {@link LinuxRequest}. An Rerror travels as Rlerror, with no text. */
public sealed interface LinuxReply extends Rmessage {
  /** A name space has no blocks to count, so every reply is the same. */
  record Rstatfs(int tag) implements LinuxReply {}

  record Rlopen(int tag, Qid qid, int iounit) implements LinuxReply {}

  record Rlcreate(int tag, Qid qid, int iounit) implements LinuxReply {}

  record Rrename(int tag) implements LinuxReply {}

  record Rgetattr(int tag, NumberedStat entry, int blockSize) implements LinuxReply {}

  record Rsetattr(int tag) implements LinuxReply {}

  record Rreaddir(int tag, ByteBuffer data) implements LinuxReply {
    @Override
    public int dataBytes() {
      return data.remaining();
    }
  }

  record Rfsync(int tag) implements LinuxReply {}

  record Rmkdir(int tag, Qid qid) implements LinuxReply {}

  record Rrenameat(int tag) implements LinuxReply {}

  record Runlinkat(int tag) implements LinuxReply {}
}
