package org.ninep.protocol.message;

import java.nio.ByteBuffer;
import java.util.List;
import org.ninep.protocol.Qid;

/** The replies, and Rerror, whose {@code errno} does not travel in plain 9P2000. */
public sealed interface Rmessage extends Fcall
    permits Rmessage.Rversion,
        Rmessage.Rauth,
        Rmessage.Rattach,
        Rmessage.Rerror,
        Rmessage.Rflush,
        Rmessage.Rwalk,
        Rmessage.Ropen,
        Rmessage.Rcreate,
        Rmessage.Rread,
        Rmessage.Rwrite,
        Rmessage.Rclunk,
        Rmessage.Rremove,
        Rmessage.Rstat,
        Rmessage.Rwstat,
        Rmessage.Ropenfd,
        LinuxReply {
  record Rversion(int tag, int msize, String version) implements Rmessage {}

  record Rauth(int tag, Qid qid) implements Rmessage {}

  record Rattach(int tag, Qid qid) implements Rmessage {}

  record Rerror(int tag, String ename, int errno) implements Rmessage {}

  record Rflush(int tag) implements Rmessage {}

  record Rwalk(int tag, List<Qid> qids) implements Rmessage {}

  record Ropen(int tag, Qid qid, int iounit) implements Rmessage {}

  record Rcreate(int tag, Qid qid, int iounit) implements Rmessage {}

  /** Its data fills a heap buffer's array, when it was decoded. */
  record Rread(int tag, ByteBuffer data) implements Rmessage {
    @Override
    public int dataBytes() {
      return data.remaining();
    }
  }

  record Rwrite(int tag, int count) implements Rmessage {}

  record Rclunk(int tag) implements Rmessage {}

  record Rremove(int tag) implements Rmessage {}

  record Rstat(int tag, NumberedStat entry) implements Rmessage {}

  record Rwstat(int tag) implements Rmessage {}

  record Ropenfd(int tag, Qid qid, int iounit) implements Rmessage {}

  /** Returns how many bytes of a file it carries. */
  default int dataBytes() {
    return 0;
  }
}
