package org.ninep.protocol.server;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.Stat;
import org.ninep.protocol.message.LinuxCodec;

/**
 * An open directory in 9P2000.L, where an offset counts entries and a client may go back to one.
 */
final class LinuxDirectoryHandle extends DirectoryHandle {
  /** A seek lists the directory again up to there, which keeps other clients waiting. */
  private static final int FURTHEST_SEEK = 65_536;

  LinuxDirectoryHandle(Place place, SessionParameters parameters) {
    super(place, parameters);
  }

  @Override
  void seek(long offset) throws IOException {
    if (offset > FURTHEST_SEEK) {
      throw NinepException.illegalOffset();
    }
    restart(offset);
  }

  @Override
  ByteBuffer encode(Stat stat, long ordinal) {
    return LinuxCodec.directoryEntry(stat, ordinal);
  }

  @Override
  int span(ByteBuffer entry) {
    return 1;
  }
}
