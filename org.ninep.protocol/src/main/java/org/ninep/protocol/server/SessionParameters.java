package org.ninep.protocol.server;

import java.nio.ByteBuffer;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.Stat;
import org.ninep.protocol.message.Dialect;
import org.ninep.protocol.message.Encoder;
import org.ninep.protocol.message.Fcall;
import org.ninep.protocol.message.NumberedStat;
import org.ninep.protocol.support.Printable;

/**
 * What holds from one Tversion to the next, and the parts of a session that its dialect chooses.
 *
 * @param tree the only tree that this client sees, or empty
 */
record SessionParameters(Server server, Peer peer, String tree, Dialect dialect, int msize) {
  int iounit() {
    return msize - Fcall.IOHDRSZ;
  }

  Operations operations(Session session, Conversation conversation) {
    return dialect == Dialect.LINUX
        ? new LinuxOperations(session, conversation, this)
        : new Operations(session, conversation, this);
  }

  DirectoryHandle openDirectory(Place place) {
    return dialect == Dialect.LINUX
        ? new LinuxDirectoryHandle(place, this)
        : new DirectoryHandle(place, this);
  }

  NumberedStat entry(Stat stat) {
    return dialect.hasNumbers() ? server.accounts().number(stat) : new NumberedStat(stat);
  }

  /** Returns an entry's bytes, or refuses one that no reply could hold. */
  ByteBuffer encode(NumberedStat entry) throws NinepException {
    ByteBuffer bytes = Encoder.entry(entry, dialect);
    if (bytes.remaining() > iounit()) {
      throw new NinepException(
          "the entry of "
              + Printable.excerpt(entry.stat().name())
              + " does not fit an msize of "
              + msize);
    }
    return bytes;
  }
}
