package org.ninep.plumber.internal.message;

import org.jspecify.annotations.Nullable;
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

  /** In the order of {@link Field}. */
  private final Text[] fields;

  private int size;
  private int click = UNKNOWN;

  /** The bytes that it came as, for as long as packing it would give the same. */
  private byte @Nullable [] packed;

  /** Takes fields that the wire form can carry, with {@code attr} in its normal form. */
  public Draft(Text src, Text dst, Text wdir, Text type, Text attr, Text data) {
    this.fields = new Text[] {src, dst, wdir, type, attr, data};
    for (Text field : fields) {
      size += field.length();
    }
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
    Text attr = header.line(text, 4);
    Draft message =
        new Draft(
            header.line(text, 0),
            header.line(text, 1),
            header.line(text, 2),
            header.line(text, 3),
            Attributes.normalize(attr),
            text.slice(header.length(), packed.length));
    Text ndata = header.line(text, 5);
    boolean padded = ndata.length() != digits(header.ndata()) || ndata.startsWith(' ');
    if (!padded && message.get(Field.ATTR).equals(attr)) {
      message.packed = packed;
    }
    return message;
  }

  /** Returns the wire form, which nobody may change. */
  public byte[] pack() {
    if (packed != null) {
      return packed;
    }
    Text data = get(Field.DATA);
    int digits = digits(data.length());
    byte[] bytes = new byte[size() + digits + fields.length];
    int at = 0;
    for (int i = 0; i < fields.length - 1; i++) {
      at = fields[i].copyTo(bytes, at);
      bytes[at++] = '\n';
    }
    for (int i = digits - 1, rest = data.length(); i >= 0; i--, rest /= 10) {
      bytes[at + i] = (byte) ('0' + rest % 10);
    }
    bytes[at + digits] = '\n';
    data.copyTo(bytes, at + digits + 1);
    return bytes;
  }

  /** Returns a copy, for {@link #restore}. */
  public Draft copy() {
    Draft copy = new Draft(fields[0], fields[1], fields[2], fields[3], fields[4], fields[5]);
    copy.click = click;
    return copy;
  }

  /** Undoes the changes since a copy was made. */
  public void restore(Draft copy) {
    System.arraycopy(copy.fields, 0, fields, 0, fields.length);
    size = copy.size;
    click = copy.click;
    packed = null;
  }

  /** Returns the length of all the fields together. */
  public int size() {
    return size;
  }

  @SuppressWarnings("EnumOrdinal")
  public Text get(Field field) {
    return fields[field.ordinal()];
  }

  /** Changes a field. A new {@code attr} must be in its normal form. */
  @SuppressWarnings("EnumOrdinal")
  public void set(Field field, Text value) throws NinepException {
    if (field != Field.DATA && value.contains('\n')) {
      throw new NinepException("newline in " + field + " " + value.excerpt());
    }
    size += value.length() - get(field).length();
    fields[field.ordinal()] = value;
    packed = null;
    click = UNKNOWN;
  }

  /** Returns the index of the byte where the user pointed, {@link #NO_CLICK} or {@link #MISSED}. */
  public int click() {
    if (click == UNKNOWN) {
      Text attr = get(Field.ATTR);
      Text value = attr.isEmpty() ? null : Attributes.lookup(attr, CLICK);
      click = value == null ? NO_CLICK : indexOfCharacter(leadingNumber(value));
    }
    return click;
  }

  private static int digits(int count) {
    int digits = 1;
    for (int rest = count; rest >= 10; rest /= 10) {
      digits++;
    }
    return digits;
  }

  private int indexOfCharacter(long count) {
    Text data = get(Field.DATA);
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
