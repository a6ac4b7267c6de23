package org.ninep.protocol;

/**
 * How a file is opened, as in open(5).
 *
 * @param bits the mode byte of a Topen or Tcreate
 */
public record OpenMode(int bits) {
  /** For reading. */
  public static final OpenMode OREAD = new OpenMode(0);

  /** For writing. */
  public static final OpenMode OWRITE = new OpenMode(1);

  /** For both. */
  public static final OpenMode ORDWR = new OpenMode(2);

  /** For reading, with permission to execute. */
  public static final OpenMode OEXEC = new OpenMode(3);

  private static final int OTRUNC = 0x10;
  private static final int ORCLOSE = 0x40;

  /** Returns this mode with OTRUNC set or cleared. */
  public OpenMode withTruncate(boolean truncate) {
    return new OpenMode(truncate ? bits | OTRUNC : bits & ~OTRUNC);
  }

  /** Returns this mode with ORCLOSE set or cleared. */
  public OpenMode withRemoveOnClose(boolean remove) {
    return new OpenMode(remove ? bits | ORCLOSE : bits & ~ORCLOSE);
  }

  /** Returns whether reads are allowed. */
  public boolean reads() {
    return (bits & 3) != OWRITE.bits;
  }

  /** Returns whether writes are allowed. */
  public boolean writes() {
    return (bits & 3) == OWRITE.bits || (bits & 3) == ORDWR.bits;
  }

  /** Returns whether this is OEXEC. */
  public boolean executes() {
    return (bits & 3) == OEXEC.bits;
  }

  /** Returns whether OTRUNC is set. */
  public boolean truncates() {
    return (bits & OTRUNC) != 0;
  }

  /** Returns whether ORCLOSE is set. */
  public boolean removesOnClose() {
    return (bits & ORCLOSE) != 0;
  }
}
