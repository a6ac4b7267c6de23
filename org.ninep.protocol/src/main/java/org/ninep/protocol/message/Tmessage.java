package org.ninep.protocol.message;

import java.nio.ByteBuffer;
import java.util.List;
import org.ninep.protocol.OpenMode;

/**
 * The thirteen requests, and plan9port's Topenfd. {@code uid} and {@code extension} do not travel
 * in plain 9P2000.
 */
public sealed interface Tmessage extends Fcall
    permits Tmessage.Tversion,
        Tmessage.Tauth,
        Tmessage.Tattach,
        Tmessage.Tflush,
        Tmessage.Twalk,
        Tmessage.Topen,
        Tmessage.Tcreate,
        Tmessage.Tread,
        Tmessage.Twrite,
        Tmessage.Tclunk,
        Tmessage.Tremove,
        Tmessage.Tstat,
        Tmessage.Twstat,
        Tmessage.Topenfd,
        LinuxRequest {
  record Tversion(int tag, int msize, String version) implements Tmessage {}

  record Tauth(int tag, int afid, String uname, String aname, int uid) implements Tmessage {}

  record Tattach(int tag, int fid, int afid, String uname, String aname, int uid)
      implements Tmessage {}

  record Tflush(int tag, int oldtag) implements Tmessage {}

  record Twalk(int tag, int fid, int newfid, List<String> names) implements Tmessage {}

  record Topen(int tag, int fid, OpenMode mode) implements Tmessage {}

  record Tcreate(int tag, int fid, String name, int perm, OpenMode mode, String extension)
      implements Tmessage {}

  record Tread(int tag, int fid, long offset, int count) implements Tmessage {}

  /** Its data fills a heap buffer's array, when it was decoded. */
  record Twrite(int tag, int fid, long offset, ByteBuffer data) implements Tmessage {}

  record Tclunk(int tag, int fid) implements Tmessage {}

  record Tremove(int tag, int fid) implements Tmessage {}

  record Tstat(int tag, int fid) implements Tmessage {}

  record Twstat(int tag, int fid, NumberedStat entry) implements Tmessage {}

  record Topenfd(int tag, int fid, OpenMode mode) implements Tmessage {}
}
