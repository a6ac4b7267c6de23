package org.ninep.plumber.internal.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.support.Printable;

/**
 * An immutable run of bytes that are usually UTF-8. A slice shares the bytes of its whole.
 *
 * <p>A character is read as a <em>rune</em>, which packs its code point and its width in bytes. A
 * byte that is not part of a character counts as U+FFFD, as on Plan 9.
 */
public final class Text {
  public static final Text EMPTY = of(new byte[0]);

  private static final int BAD_BYTE = rune(0xfffd, 1);
  private static final int EXCERPT_BYTES = 512;

  private final byte[] bytes;
  private final int offset;
  private final int length;

  private Text(byte[] bytes, int offset, int length) {
    this.bytes = bytes;
    this.offset = offset;
    this.length = length;
  }

  /** Wraps bytes that nobody will change. */
  public static Text of(byte[] bytes) {
    return new Text(bytes, 0, bytes.length);
  }

  public static Text of(String text) {
    return of(text.getBytes(UTF_8));
  }

  /** Returns the length that the parts would have if they were joined. */
  public static long length(List<Text> parts) {
    long length = 0;
    for (Text part : parts) {
      length += part.length;
    }
    return length;
  }

  public static Text join(List<Text> parts) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    byte[] whole = new byte[Math.toIntExact(length(parts))];
    int at = 0;
    for (Text part : parts) {
      at = part.copyTo(whole, at);
    }
    return of(whole);
  }

  public int length() {
    return length;
  }

  public boolean isEmpty() {
    return length == 0;
  }

  public byte at(int index) {
    return bytes[offset + index];
  }

  public boolean startsWith(char ascii) {
    return length > 0 && at(0) == ascii;
  }

  public boolean startsWith(Text prefix) {
    return prefix.length <= length && holdsAt(0, prefix);
  }

  /** Returns the first index from {@code from} at which a short text stands, or -1. */
  public int indexOf(Text part, int from) {
    for (int at = from; at <= length - part.length; at++) {
      if (holdsAt(at, part)) {
        return at;
      }
    }
    return -1;
  }

  public boolean contains(char ascii) {
    for (int i = 0; i < length; i++) {
      if (at(i) == ascii) {
        return true;
      }
    }
    return false;
  }

  /** Returns the first index from {@code from} whose byte is not in a set, or else {@code to}. */
  public int span(int from, int to, boolean[] set) {
    int at = offset + from;
    while (at < offset + to && set[bytes[at] & 0xff]) {
      at++;
    }
    return at - offset;
  }

  public Text slice(int from, int to) {
    return new Text(bytes, offset + from, to - from);
  }

  /** Copies the bytes into an array, and returns the index after them. */
  public int copyTo(byte[] target, int at) {
    System.arraycopy(bytes, offset, target, at, length);
    return at + length;
  }

  public byte[] toBytes() {
    return Arrays.copyOfRange(bytes, offset, offset + length);
  }

  /** Returns the rune that starts at an index. */
  public int runeAt(int index) {
    byte first = at(index);
    return first >= 0 ? rune(first, 1) : wideRuneAt(index);
  }

  /** Returns the rune that ends at an index. */
  public int runeBefore(int index) {
    byte last = at(index - 1);
    return last >= 0 ? rune(last, 1) : wideRuneBefore(index);
  }

  public static int codePoint(int rune) {
    return rune >>> 3;
  }

  public static int width(int rune) {
    return rune & 7;
  }

  /** Returns the start of the text, quoted and safe to print. */
  public String excerpt() {
    return Printable.excerpt(slice(0, Math.min(length, EXCERPT_BYTES)).toString());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Text text && length == text.length && holdsAt(0, text);
  }

  @Override
  public int hashCode() {
    int hash = 0;
    for (int i = 0; i < length; i++) {
      hash = 31 * hash + at(i);
    }
    return hash;
  }

  @Override
  public String toString() {
    return new String(bytes, offset, length, UTF_8);
  }

  /** Most texts are a word long, and for those a plain loop beats the library's. */
  private boolean holdsAt(int at, Text part) {
    for (int i = 0; i < part.length; i++) {
      if (bytes[offset + at + i] != part.bytes[part.offset + i]) {
        return false;
      }
    }
    return true;
  }

  private static int rune(int codePoint, int width) {
    return (codePoint << 3) | width;
  }

  private int wideRuneAt(int index) {
    int first = at(index) & 0xff;
    int width = Integer.numberOfLeadingZeros(~first << 24);
    if (width < 2 || width > 4 || index + width > length) {
      return BAD_BYTE;
    }
    int codePoint = first & (0x7f >> width);
    for (int i = 1; i < width; i++) {
      if (!continues(index + i)) {
        return BAD_BYTE;
      }
      codePoint = (codePoint << 6) | (at(index + i) & 0x3f);
    }
    int least = width == 2 ? 0x80 : width == 3 ? 0x800 : 0x10000;
    boolean valid = codePoint >= least && codePoint <= Character.MAX_CODE_POINT;
    return valid ? rune(codePoint, width) : BAD_BYTE;
  }

  private int wideRuneBefore(int index) {
    int start = index - 1;
    while (start > 0 && index - start < 4 && continues(start)) {
      start--;
    }
    int rune = runeAt(start);
    return start + width(rune) == index ? rune : BAD_BYTE;
  }

  private boolean continues(int index) {
    return (at(index) & 0xc0) == 0x80;
  }
}
