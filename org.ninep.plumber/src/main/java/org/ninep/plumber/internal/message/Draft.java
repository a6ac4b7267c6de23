package org.ninep.plumber.internal.message;

import org.ninep.protocol.NinepException;

/** A message that rules may rewrite. It belongs to the thread that is routing it. */
public final class Draft {
  /** What {@link #click} returns for a message that has no such attribute. */
  public static final int NO_CLICK = -1;

  /** What {@link #click} returns for a click that lies before the data. */
  public static final int MISSED = -2;

  /** The attribute that says where in the data the user pointed. */
  public static final Text CLICK = Text.of("click");

  private static final int UNKNOWN = -3;

  private Text src;
  private Text dst;
  private Text wdir;
  private Text type;
  private Text attr;
  private Text data;
  private int click = UNKNOWN;

  /** Takes fields that the wire form can carry, with {@code attr} in its normal form. */
  public Draft(Text src, Text dst, Text wdir, Text type, Text attr, Text data) {
    this.src = src;
    this.dst = dst;
    this.wdir = wdir;
    this.type = type;
    this.attr = attr;
    this.data = data;
  }

  /** Reads one whole message, whose bytes nobody will change. */
  public static Draft unpack(byte[] packed) throws NinepException {
    Header header = new Header();
    if (!header.scan(packed, packed.length)) {
      throw new NinepException("bad plumb message: the header has fewer than six lines");
    }
    if (header.total() != packed.length) {
      throw header.mismatch(packed.length);
    }
    Text text = Text.of(packed);
    return new Draft(
        header.line(text, 0),
        header.line(text, 1),
        header.line(text, 2),
        header.line(text, 3),
        Attributes.normalize(header.line(text, 4)),
        text.slice(header.length(), packed.length));
  }

  public byte[] pack() {
    Text ndata = Text.of(Integer.toString(data.length()));
    Text[] header = {src, dst, wdir, type, attr, ndata};
    byte[] packed = new byte[size() + ndata.length() + header.length];
    int at = 0;
    for (Text line : header) {
      at = line.copyTo(packed, at);
      packed[at++] = '\n';
    }
    data.copyTo(packed, at);
    return packed;
  }

  /** Returns the length of all the fields together. */
  public int size() {
    return src.length()
        + dst.length()
        + wdir.length()
        + type.length()
        + attr.length()
        + data.length();
  }

  public Text get(Field field) {
    return switch (field) {
      case SRC -> src;
      case DST -> dst;
      case WDIR -> wdir;
      case TYPE -> type;
      case ATTR -> attr;
      case DATA -> data;
    };
  }

  /** Changes a field. A new {@code attr} must be in its normal form. */
  public void set(Field field, Text value) throws NinepException {
    if (field != Field.DATA && value.contains('\n')) {
      throw new NinepException("newline in " + field + " " + value.excerpt());
    }
    switch (field) {
      case SRC -> src = value;
      case DST -> dst = value;
      case WDIR -> wdir = value;
      case TYPE -> type = value;
      case ATTR -> attr = value;
      case DATA -> data = value;
    }
    click = UNKNOWN;
  }

  /** Returns the index of the byte where the user pointed, {@link #NO_CLICK} or {@link #MISSED}. */
  public int click() {
    if (click == UNKNOWN) {
      Text value = attr.isEmpty() ? null : Attributes.lookup(attr, CLICK);
      click = value == null ? NO_CLICK : indexOfCharacter(leadingNumber(value));
    }
    return click;
  }

  private int indexOfCharacter(long count) {
    int at = 0;
    for (long i = 0; i < count && at < data.length(); i++) {
      at += Text.width(data.runeAt(at));
    }
    return count < 0 ? MISSED : at;
  }

  /** Reads as C's atoi does: a text with no number is zero. */
  private static long leadingNumber(Text text) {
    boolean negative = text.startsWith('-');
    long number = 0;
    for (int at = negative || text.startsWith('+') ? 1 : 0;
        at < text.length() && text.at(at) >= '0' && text.at(at) <= '9';
        at++) {
      number = Math.min(10 * number + text.at(at) - '0', Integer.MAX_VALUE);
    }
    return negative ? -number : number;
  }
}
