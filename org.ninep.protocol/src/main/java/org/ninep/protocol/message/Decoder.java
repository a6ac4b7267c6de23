package org.ninep.protocol.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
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

/** Reads messages from bytes. Nothing that it returns refers to those bytes. */
public final class Decoder {
  private final byte[] in;
  private final int end;
  private final boolean unix;
  private final boolean linux;
  private int at;

  /** Reads what remains of a buffer that has an array, as those of a {@link Framer} do. */
  private Decoder(ByteBuffer bytes, Dialect dialect) {
    this.in = bytes.array();
    this.at = bytes.arrayOffset() + bytes.position();
    this.end = at + bytes.remaining();
    this.unix = dialect.hasNumbers();
    this.linux = dialect == Dialect.LINUX;
  }

  /** Returns the tag of a frame that has at least a header, however bad the rest is. */
  public static int tag(ByteBuffer frame) {
    return (frame.get(frame.position() + 5) & 0xff) | (frame.get(frame.position() + 6) & 0xff) << 8;
  }

  /** Decodes one whole frame, size included, as a request. */
  public static Tmessage request(ByteBuffer frame, Dialect dialect) throws NinepException {
    Decoder decoder = new Decoder(frame, dialect);
    decoder.u32();
    return decoder.whole(decoder.request(decoder.u8(), decoder.u16()));
  }

  /** Decodes one whole frame, size included, as a reply. */
  public static Rmessage reply(ByteBuffer frame, Dialect dialect) throws NinepException {
    Decoder decoder = new Decoder(frame, dialect);
    decoder.u32();
    return decoder.whole(decoder.reply(decoder.u8(), decoder.u16()));
  }

  /** Decodes what a read of a directory returned. */
  public static List<NumberedStat> entries(ByteBuffer data, Dialect dialect) throws NinepException {
    Decoder decoder = new Decoder(data, dialect);
    List<NumberedStat> entries = new ArrayList<>();
    while (decoder.at < decoder.end) {
      entries.add(decoder.entry());
    }
    return entries;
  }

  private Tmessage request(int type, int tag) throws NinepException {
    return switch (type) {
      case Type.VERSION -> new Tversion(tag, u32(), string());
      case Type.AUTH -> new Tauth(tag, u32(), string(), string(), number());
      case Type.ATTACH -> new Tattach(tag, u32(), u32(), string(), string(), number());
      case Type.FLUSH -> new Tflush(tag, u16());
      case Type.WALK -> new Twalk(tag, u32(), u32(), names());
      case Type.OPEN -> new Topen(tag, u32(), new OpenMode(u8()));
      case Type.CREATE ->
          new Tcreate(tag, u32(), string(), u32(), new OpenMode(u8()), unix ? string() : "");
      case Type.READ -> new Tread(tag, u32(), u64(), u32());
      case Type.WRITE -> new Twrite(tag, u32(), u64(), ByteBuffer.wrap(bytes(u32())));
      case Type.CLUNK -> new Tclunk(tag, u32());
      case Type.REMOVE -> new Tremove(tag, u32());
      case Type.STAT -> new Tstat(tag, u32());
      case Type.WSTAT -> new Twstat(tag, u32(), countedEntry());
      case Type.OPENFD -> new Topenfd(tag, u32(), new OpenMode(u8()));
      default -> {
        if (!linux) {
          throw unknownRequest(type);
        }
        yield LinuxCodec.request(this, type, tag);
      }
    };
  }

  static NinepException unknownRequest(int type) {
    return new NinepException("unknown request type " + type, NinepException.EOPNOTSUPP);
  }

  /** Passes fields that mean nothing here, and returns what was read before them. */
  <T> T skip(T before, int bytes) throws NinepException {
    take(bytes);
    return before;
  }

  boolean isAtEnd() {
    return at == end;
  }

  private Rmessage reply(int type, int tag) throws NinepException {
    if (linux && type - 1 == LinuxCodec.ERROR) {
      return LinuxCodec.error(this, tag);
    }
    return switch (type - 1) {
      case Type.OPENFD -> skip(new Ropenfd(tag, qid(), u32()), 4);
      case Type.VERSION -> new Rversion(tag, u32(), string());
      case Type.AUTH -> new Rauth(tag, qid());
      case Type.ATTACH -> new Rattach(tag, qid());
      case Type.ERROR -> new Rerror(tag, string(), unix ? u32() : NinepException.EIO);
      case Type.FLUSH -> new Rflush(tag);
      case Type.WALK -> new Rwalk(tag, qids());
      case Type.OPEN -> new Ropen(tag, qid(), u32());
      case Type.CREATE -> new Rcreate(tag, qid(), u32());
      case Type.READ -> new Rread(tag, ByteBuffer.wrap(bytes(u32())));
      case Type.WRITE -> new Rwrite(tag, u32());
      case Type.CLUNK -> new Rclunk(tag);
      case Type.REMOVE -> new Rremove(tag);
      case Type.STAT -> new Rstat(tag, countedEntry());
      case Type.WSTAT -> new Rwstat(tag);
      default -> throw malformed("unknown reply type " + type);
    };
  }

  private <M> M whole(M message) throws NinepException {
    if (at < end) {
      throw malformed(end - at + " bytes follow its last field");
    }
    return message;
  }

  private List<String> names() throws NinepException {
    String[] names = new String[elements()];
    for (int i = 0; i < names.length; i++) {
      names[i] = string();
    }
    return List.of(names);
  }

  private List<Qid> qids() throws NinepException {
    Qid[] qids = new Qid[elements()];
    for (int i = 0; i < qids.length; i++) {
      qids[i] = qid();
    }
    return List.of(qids);
  }

  private int elements() throws NinepException {
    int count = u16();
    if (count > Fcall.MAXWELEM) {
      throw malformed("a walk of " + count + " names, where " + Fcall.MAXWELEM + " are allowed");
    }
    return count;
  }

  /** Rstat and Twstat count the entry's bytes, though the entry starts with its own size. */
  private NumberedStat countedEntry() throws NinepException {
    need(u16());
    return entry();
  }

  private NumberedStat entry() throws NinepException {
    int size = u16();
    need(size);
    int after = at + size;
    u16(); // type and dev are for a kernel's own use
    u32();
    Stat stat = new Stat(qid(), u32(), u32(), u32(), u64(), string(), string(), string(), string());
    if (unix) {
      string(); // what a special file points to
    }
    NumberedStat entry = new NumberedStat(stat, number(), number(), number());
    if (at > after) {
      throw malformed("a stat is longer than the " + size + " bytes that it claims");
    }
    at = after;
    return entry;
  }

  private Qid qid() throws NinepException {
    return new Qid(u8(), u32(), u64());
  }

  String string() throws NinepException {
    byte[] bytes = bytes(u16());
    String text = new String(bytes, UTF_8);
    if (text.indexOf(0) >= 0) {
      throw malformed("NUL in the string " + Printable.excerpt(text));
    }
    if (text.indexOf(0xfffd) >= 0 && !Arrays.equals(text.getBytes(UTF_8), bytes)) {
      throw malformed("the string " + Printable.excerpt(text) + " is not UTF-8");
    }
    return text;
  }

  private byte[] bytes(int count) throws NinepException {
    int from = take(count);
    return Arrays.copyOfRange(in, from, at);
  }

  private int number() throws NinepException {
    return unix ? u32() : Fcall.NONE;
  }

  private int u8() throws NinepException {
    return in[take(1)] & 0xff;
  }

  private int u16() throws NinepException {
    int from = take(2);
    return (in[from] & 0xff) | (in[from + 1] & 0xff) << 8;
  }

  int u32() throws NinepException {
    return u32(in, take(4));
  }

  static int u32(byte[] bytes, int from) {
    return (bytes[from] & 0xff)
        | (bytes[from + 1] & 0xff) << 8
        | (bytes[from + 2] & 0xff) << 16
        | bytes[from + 3] << 24;
  }

  long u64() throws NinepException {
    int from = take(8);
    return Integer.toUnsignedLong(u32(in, from)) | (long) u32(in, from + 4) << 32;
  }

  /** Passes a field, and returns where it starts. */
  private int take(int count) throws NinepException {
    need(count);
    at += count;
    return at - count;
  }

  private void need(int count) throws NinepException {
    if (count < 0 || count > end - at) {
      throw malformed(
          "a field needs "
              + Integer.toUnsignedString(count)
              + " bytes, and "
              + (end - at)
              + " are left");
    }
  }

  private static NinepException malformed(String cause) {
    return new NinepException("malformed message: " + cause, 71);
  }
}
