package org.ninep.protocol.message;

/**
 * A request or a reply, named as in fcall(2). Fids, sizes and offsets are unsigned, in Java's
 * signed types.
 */
public sealed interface Fcall permits Tmessage, Rmessage {
  /** The tag of a Tversion. */
  int NOTAG = 0xffff;

  /** In place of an afid or a numeric user: none. */
  int NONE = -1;

  /** The most names in one walk. */
  int MAXWELEM = 16;

  /** The bytes of size, type and tag that start each message. */
  int HEADER = 7;

  /** The room to leave in msize for the fields of a read or write. */
  int IOHDRSZ = 24;

  /** Returns the number that pairs a reply with its request. */
  int tag();
}
