package org.ninep.protocol.message;

import java.nio.ByteBuffer;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.Stat;
import org.ninep.protocol.message.LinuxReply.Rfsync;
import org.ninep.protocol.message.LinuxReply.Rgetattr;
import org.ninep.protocol.message.LinuxReply.Rlcreate;
import org.ninep.protocol.message.LinuxReply.Rlopen;
import org.ninep.protocol.message.LinuxReply.Rmkdir;
import org.ninep.protocol.message.LinuxReply.Rreaddir;
import org.ninep.protocol.message.LinuxReply.Rrename;
import org.ninep.protocol.message.LinuxReply.Rrenameat;
import org.ninep.protocol.message.LinuxReply.Rsetattr;
import org.ninep.protocol.message.LinuxReply.Rstatfs;
import org.ninep.protocol.message.LinuxRequest.Tfsync;
import org.ninep.protocol.message.LinuxRequest.Tgetattr;
import org.ninep.protocol.message.LinuxRequest.Tlcreate;
import org.ninep.protocol.message.LinuxRequest.Tlopen;
import org.ninep.protocol.message.LinuxRequest.Tmkdir;
import org.ninep.protocol.message.LinuxRequest.Treaddir;
import org.ninep.protocol.message.LinuxRequest.Trename;
import org.ninep.protocol.message.LinuxRequest.Trenameat;
import org.ninep.protocol.message.LinuxRequest.Tsetattr;
import org.ninep.protocol.message.LinuxRequest.Tstatfs;
import org.ninep.protocol.message.LinuxRequest.Tunlinkat;
import org.ninep.protocol.message.Rmessage.Rerror;

/** The bytes of what 9P2000.L adds, as a server needs them: requests in, and replies out. */
public final class LinuxCodec {
  static final int ERROR = 6;

  private static final int STATFS = 8;
  private static final int LOPEN = 12;
  private static final int LCREATE = 14;
  private static final int RENAME = 20;
  private static final int GETATTR = 24;
  private static final int SETATTR = 26;
  private static final int READDIR = 40;
  private static final int FSYNC = 50;
  private static final int MKDIR = 72;
  private static final int RENAMEAT = 74;
  private static final int UNLINKAT = 76;

  /** Says that an Rgetattr has the fields of stat(2). */
  private static final long BASIC_ATTRIBUTES = 0x7ff;

  private static final int V9FS_MAGIC = 0x01021997;
  private static final int S_IFDIR = 0040000;
  private static final int S_IFREG = 0100000;
  private static final int DT_DIR = 4;
  private static final int DT_REG = 8;

  private LinuxCodec() {}

  /** Returns an entry of an Rreaddir, whose {@code next} is the offset that goes on after it. */
  public static ByteBuffer directoryEntry(Stat stat, long next) {
    return new Encoder(Dialect.LINUX, 64)
        .qid(stat.qid())
        .u64(next)
        .u8(stat.isDirectory() ? DT_DIR : DT_REG)
        .string(stat.name())
        .written();
  }

  /** Links, devices, locks and extended attributes are refused here, as unknown requests. */
  static LinuxRequest request(Decoder in, int type, int tag) throws NinepException {
    return switch (type) {
      case STATFS -> new Tstatfs(tag, in.u32());
      case LOPEN -> new Tlopen(tag, in.u32(), in.u32());
      case LCREATE -> in.skip(new Tlcreate(tag, in.u32(), in.string(), in.u32(), in.u32()), 4);
      case RENAME -> new Trename(tag, in.u32(), in.u32(), in.string());
      case GETATTR -> in.skip(new Tgetattr(tag, in.u32()), 8);
      case SETATTR -> setattr(in, tag);
      case READDIR -> new Treaddir(tag, in.u32(), in.u64(), in.u32());
      // Not every client sends the flag that asks for the data alone.
      case FSYNC -> in.skip(new Tfsync(tag, in.u32()), in.isAtEnd() ? 0 : 4);
      case MKDIR -> in.skip(new Tmkdir(tag, in.u32(), in.string(), in.u32()), 4);
      case RENAMEAT -> new Trenameat(tag, in.u32(), in.string(), in.u32(), in.string());
      case UNLINKAT -> new Tunlinkat(tag, in.u32(), in.string(), in.u32());
      default -> throw Decoder.unknownRequest(type);
    };
  }

  /** The time of last reading and the nanoseconds have no place in a stat. */
  private static Tsetattr setattr(Decoder in, int tag) throws NinepException {
    return in.skip(
        new Tsetattr(
            tag, in.u32(), in.u32(), in.u32(), in.u32(), in.u32(), in.skip(in.u64(), 16), in.u64()),
        8);
  }

  /** Reads an Rlerror, which a client meets if it logs in on behalf of Linux. */
  static Rerror error(Decoder in, int tag) throws NinepException {
    int errno = in.u32();
    String text =
        switch (errno) {
          case NinepException.ENOENT -> "file does not exist";
          case NinepException.EACCES -> "permission denied";
          case NinepException.EOPNOTSUPP -> "not supported";
          default -> "Linux error " + errno;
        };
    return new Rerror(tag, text, errno);
  }

  /** Writes a reply's fields, and returns the type of its request. */
  static int reply(Encoder out, LinuxReply reply) {
    if (reply instanceof Rgetattr m) {
      return attributes(out, m).as(GETATTR);
    } else if (reply instanceof Rlopen m) {
      return out.qid(m.qid()).u32(m.iounit()).as(LOPEN);
    } else if (reply instanceof Rreaddir m) {
      return out.data(m.data()).as(READDIR);
    } else if (reply instanceof Rlcreate m) {
      return out.qid(m.qid()).u32(m.iounit()).as(LCREATE);
    } else if (reply instanceof Rmkdir m) {
      return out.qid(m.qid()).as(MKDIR);
    } else if (reply instanceof Rstatfs) {
      // After the size of a block come five counts, the file system's id and the longest name.
      return out.u32(V9FS_MAGIC).u32(4096).zeros(6 * Long.BYTES).u32(255).as(STATFS);
    } else if (reply instanceof Rsetattr) {
      return SETATTR;
    } else if (reply instanceof Rfsync) {
      return FSYNC;
    } else if (reply instanceof Rrename) {
      return RENAME;
    }
    return reply instanceof Rrenameat ? RENAMEAT : UNLINKAT;
  }

  /** One link, for a directory, tells find(1) that its subdirectories have not been counted. */
  private static Encoder attributes(Encoder out, Rgetattr reply) {
    Stat stat = reply.entry().stat();
    out.u64(BASIC_ATTRIBUTES).qid(stat.qid());
    out.u32((stat.isDirectory() ? S_IFDIR : S_IFREG) | (stat.mode() & 0777));
    out.u32(reply.entry().uid()).u32(reply.entry().gid()).u64(1).u64(0);
    out.u64(stat.length()).u64(reply.blockSize()).u64((stat.length() + 511) >>> 9);
    for (int time : new int[] {stat.atime(), stat.mtime(), stat.mtime()}) {
      out.u64(Integer.toUnsignedLong(time)).u64(0);
    }
    // The time of birth, the generation and the data's version.
    return out.zeros(4 * Long.BYTES);
  }
}
