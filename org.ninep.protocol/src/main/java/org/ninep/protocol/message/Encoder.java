package org.ninep.protocol.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.ninep.protocol.Qid;
import org.ninep.protocol.Stat;
import org.ninep.protocol.message.Rmessage.Rattach;
import org.ninep.protocol.message.Rmessage.Rauth;
import org.ninep.protocol.message.Rmessage.Rclunk;
import org.ninep.protocol.message.Rmessage.Rcreate;
import org.ninep.protocol.message.Rmessage.Rerror;
import org.ninep.protocol.message.Rmessage.Rflush;
import org.ninep.protocol.message.Rmessage.Ropen;
import org.ninep.protocol.message.Rmessage.Ropenfd;
import org.ninep.protocol.message.Rmessage.Rread;
import org.ninep.protocol.message.Rmessage.Rremove;
import org.ninep.protocol.message.Rmessage.Rstat;
import org.ninep.protocol.message.Rmessage.Rversion;
import org.ninep.protocol.message.Rmessage.Rwalk;
import org.ninep.protocol.message.Rmessage.Rwrite;
import org.ninep.protocol.message.Rmessage.Rwstat;
import org.ninep.protocol.message.Tmessage.Tattach;
import org.ninep.protocol.message.Tmessage.Tauth;
import org.ninep.protocol.message.Tmessage.Tclunk;
import org.ninep.protocol.message.Tmessage.Tcreate;
import org.ninep.protocol.message.Tmessage.Tflush;
import org.ninep.protocol.message.Tmessage.Topen;
import org.ninep.protocol.message.Tmessage.Topenfd;
import org.ninep.protocol.message.Tmessage.Tread;
import org.ninep.protocol.message.Tmessage.Tremove;
import org.ninep.protocol.message.Tmessage.Tstat;
import org.ninep.protocol.message.Tmessage.Tversion;
import org.ninep.protocol.message.Tmessage.Twalk;
import org.ninep.protocol.message.Tmessage.Twrite;
import org.ninep.protocol.message.Tmessage.Twstat;
import org.ninep.protocol.support.Printable;

/** Writes messages as bytes. A string that 9P cannot carry is an IllegalArgumentException. */
public final class Encoder {
  /** Room for an entry whose names are short. */
  private static final int ENTRY_BYTES = 112;

  private final boolean unix;
  private final boolean linux;
  private byte[] out;
  private int at;

  Encoder(Dialect dialect, int expected) {
    this.unix = dialect.hasNumbers();
    this.linux = dialect == Dialect.LINUX;
    this.out = new byte[expected];
  }

  /** Returns a message's whole frame. */
  public static ByteBuffer frame(Fcall message, Dialect dialect) {
    int data = message instanceof Rmessage reply ? reply.dataBytes() : 0;
    Encoder encoder = new Encoder(dialect, Fcall.IOHDRSZ + data);
    encoder.at = Fcall.HEADER;
    int type =
        message instanceof Rmessage reply
            ? encoder.reply(reply) + 1
            : encoder.request((Tmessage) message);
    ByteBuffer frame = encoder.written();
    encoder.at = 0;
    encoder.u32(frame.remaining()).u8(type).u16(message.tag());
    return frame;
  }

  /** Returns an entry as a directory holds it. */
  public static ByteBuffer entry(NumberedStat entry, Dialect dialect) {
    return new Encoder(dialect, ENTRY_BYTES).entry(entry, 1).written();
  }

  private int request(Tmessage message) {
    if (message instanceof Tread m) {
      return u32(m.fid()).u64(m.offset()).u32(m.count()).as(Type.READ);
    } else if (message instanceof Twrite m) {
      return u32(m.fid()).u64(m.offset()).data(m.data()).as(Type.WRITE);
    } else if (message instanceof Twalk m) {
      u32(m.fid()).u32(m.newfid()).u16(m.names().size());
      for (String name : m.names()) {
        string(name);
      }
      return Type.WALK;
    } else if (message instanceof Topen m) {
      return u32(m.fid()).u8(m.mode().bits()).as(Type.OPEN);
    } else if (message instanceof Tclunk m) {
      return u32(m.fid()).as(Type.CLUNK);
    } else if (message instanceof Tstat m) {
      return u32(m.fid()).as(Type.STAT);
    } else if (message instanceof Twstat m) {
      return u32(m.fid()).entry(m.entry(), 2).as(Type.WSTAT);
    } else if (message instanceof Tremove m) {
      return u32(m.fid()).as(Type.REMOVE);
    } else if (message instanceof Tcreate m) {
      u32(m.fid()).string(m.name()).u32(m.perm()).u8(m.mode().bits());
      return (unix ? string(m.extension()) : this).as(Type.CREATE);
    } else if (message instanceof Tflush m) {
      return u16(m.oldtag()).as(Type.FLUSH);
    } else if (message instanceof Tattach m) {
      return u32(m.fid())
          .u32(m.afid())
          .string(m.uname())
          .string(m.aname())
          .number(m.uid())
          .as(Type.ATTACH);
    } else if (message instanceof Tauth m) {
      return u32(m.afid()).string(m.uname()).string(m.aname()).number(m.uid()).as(Type.AUTH);
    } else if (message instanceof Topenfd m) {
      return u32(m.fid()).u8(m.mode().bits()).as(Type.OPENFD);
    } else if (message instanceof LinuxRequest) {
      throw new IllegalArgumentException("the requests of 9P2000.L are only ever read here");
    }
    Tversion m = (Tversion) message;
    return u32(m.msize()).string(m.version()).as(Type.VERSION);
  }

  private int reply(Rmessage message) {
    if (message instanceof Rread m) {
      return data(m.data()).as(Type.READ);
    } else if (message instanceof Rwrite m) {
      return u32(m.count()).as(Type.WRITE);
    } else if (message instanceof Rwalk m) {
      u16(m.qids().size());
      m.qids().forEach(this::qid);
      return Type.WALK;
    } else if (message instanceof Ropen m) {
      return qid(m.qid()).u32(m.iounit()).as(Type.OPEN);
    } else if (message instanceof Rclunk) {
      return Type.CLUNK;
    } else if (message instanceof Rerror m) {
      return linux
          ? u32(m.errno()).as(LinuxCodec.ERROR)
          : string(m.ename()).number(m.errno()).as(Type.ERROR);
    } else if (message instanceof LinuxReply m) {
      return LinuxCodec.reply(this, m);
    } else if (message instanceof Rstat m) {
      return entry(m.entry(), 2).as(Type.STAT);
    } else if (message instanceof Rwstat) {
      return Type.WSTAT;
    } else if (message instanceof Rremove) {
      return Type.REMOVE;
    } else if (message instanceof Rcreate m) {
      return qid(m.qid()).u32(m.iounit()).as(Type.CREATE);
    } else if (message instanceof Rflush) {
      return Type.FLUSH;
    } else if (message instanceof Rattach m) {
      return qid(m.qid()).as(Type.ATTACH);
    } else if (message instanceof Rauth m) {
      return qid(m.qid()).as(Type.AUTH);
    } else if (message instanceof Ropenfd m) {
      // The client puts the number of the descriptor that it receives in the last field.
      return qid(m.qid()).u32(m.iounit()).u32(0).as(Type.OPENFD);
    }
    Rversion m = (Rversion) message;
    return u32(m.msize()).string(m.version()).as(Type.VERSION);
  }

  int as(int type) {
    return type;
  }

  /** An entry follows one count of its bytes in a directory, and two in Rstat and Twstat. */
  private Encoder entry(NumberedStat entry, int counts) {
    Stat stat = entry.stat();
    int start = take(2 * counts);
    int kernel = stat.qid().equals(Stat.UNCHANGED.qid()) ? -1 : 0;
    u16(kernel).u32(kernel).qid(stat.qid()).u32(stat.mode());
    u32(stat.atime()).u32(stat.mtime()).u64(stat.length());
    string(stat.name()).string(stat.uid()).string(stat.gid()).string(stat.muid());
    if (unix) {
      string("").u32(entry.uid()).u32(entry.gid()).u32(entry.muid());
    }
    int end = at;
    at = start;
    for (int i = 0; i < counts; i++) {
      count(end - at - 2, "stat");
    }
    at = end;
    return this;
  }

  Encoder qid(Qid qid) {
    return u8(qid.type()).u32(qid.version()).u64(qid.path());
  }

  Encoder string(String text) {
    if (text.indexOf(0) >= 0) {
      throw new IllegalArgumentException("NUL in the string " + Printable.excerpt(text));
    }
    byte[] bytes = text.getBytes(UTF_8);
    return count(bytes.length, "string").bytes(ByteBuffer.wrap(bytes));
  }

  private Encoder count(int bytes, String what) {
    if (bytes > 0xffff) {
      throw new IllegalArgumentException(
          "a " + what + " of " + bytes + " bytes, where 65535 are allowed");
    }
    return u16(bytes);
  }

  Encoder data(ByteBuffer data) {
    return u32(data.remaining()).bytes(data);
  }

  private Encoder bytes(ByteBuffer bytes) {
    int from = take(bytes.remaining());
    bytes.get(bytes.position(), out, from, bytes.remaining());
    return this;
  }

  private Encoder number(int value) {
    return unix ? u32(value) : this;
  }

  Encoder u8(int value) {
    int from = take(1);
    out[from] = (byte) value;
    return this;
  }

  private Encoder u16(int value) {
    int from = take(2);
    out[from] = (byte) value;
    out[from + 1] = (byte) (value >> 8);
    return this;
  }

  Encoder u32(int value) {
    int from = take(4);
    out[from] = (byte) value;
    out[from + 1] = (byte) (value >> 8);
    out[from + 2] = (byte) (value >> 16);
    out[from + 3] = (byte) (value >> 24);
    return this;
  }

  Encoder zeros(int count) {
    take(count);
    return this;
  }

  Encoder u64(long value) {
    return u32((int) value).u32((int) (value >> 32));
  }

  /** Makes room for a field, which may replace the array, and returns where the field starts. */
  private int take(int count) {
    if (count > out.length - at) {
      out = Arrays.copyOf(out, Math.max(at + count, 2 * out.length));
    }
    at += count;
    return at - count;
  }

  ByteBuffer written() {
    return ByteBuffer.wrap(out, 0, at);
  }
}
