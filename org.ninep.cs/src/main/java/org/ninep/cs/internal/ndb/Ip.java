package org.ninep.cs.internal.ndb;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * An IP address or mask as 128 bits. As in Plan 9, an IPv4 address lies in {@code ::ffff:0:0/96}.
 *
 * @param high the first 64 bits
 * @param low the last 64 bits
 */
public record Ip(long high, long low) {
  private static final long V4 = 0xffffL << 32;

  /** Returns the same address. */
  public static Ip of(InetAddress address) {
    ByteBuffer bytes = ByteBuffer.wrap(address.getAddress());
    return bytes.remaining() == 4
        ? new Ip(0, V4 | Integer.toUnsignedLong(bytes.getInt()))
        : new Ip(bytes.getLong(), bytes.getLong());
  }

  /** Parses a numeric address. It never asks the resolver. */
  public static Optional<Ip> parse(String text) {
    return text.indexOf(':') < 0 ? parseV4(text) : parseV6(text);
  }

  private static Optional<Ip> parseV4(String text) {
    long bits = 0;
    int at = 0;
    for (int part = 0; part < 4; part++) {
      int start = at;
      int value = 0;
      for (; at < text.length() && at < start + 3 && isDigit(text.charAt(at)); at++) {
        value = value * 10 + text.charAt(at) - '0';
      }
      boolean ended = part == 3 ? at == text.length() : text.startsWith(".", at);
      if (at == start || value > 255 || !ended) {
        return Optional.empty();
      }
      bits = (bits << 8) | value;
      at++;
    }
    return Optional.of(new Ip(0, V4 | bits));
  }

  @SuppressWarnings("AddressSelection") // A literal has only one address.
  private static Optional<Ip> parseV6(String text) {
    if (!text.chars().allMatch(c -> c == ':' || c == '.' || HexFormat.isHexDigit(c))) {
      return Optional.empty();
    }
    try {
      // In brackets, the text can only be a literal.
      return Optional.of(of(InetAddress.getByName("[" + text + "]")));
    } catch (UnknownHostException | IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  boolean isV4() {
    return high == 0 && (low >>> 32) == 0xffff;
  }

  /** Returns the first bits of this address, and zeros for the rest. */
  Ip prefix(int bits) {
    return new Ip(high & ones(bits), low & ones(bits - 64));
  }

  /** Returns the length of the prefix that the class of an IPv4 address gives it. */
  int classBits() {
    int top = (int) low >>> 30;
    return 96 + (top < 2 ? 8 : top == 2 ? 16 : 24);
  }

  /** Returns the length of the prefix that this mask selects, unless its ones have gaps. */
  OptionalInt maskBits() {
    Ip mask = isV4() ? new Ip(-1, low | ones(32)) : this;
    int bits = Long.bitCount(mask.high) + Long.bitCount(mask.low);
    return mask.prefix(bits).equals(mask) ? OptionalInt.of(bits) : OptionalInt.empty();
  }

  private static long ones(int count) {
    return count <= 0 ? 0 : count >= 64 ? -1 : -1L << (64 - count);
  }

  /** Returns the dotted form, or the short form of RFC 5952. */
  @Override
  public String toString() {
    if (isV4()) {
      return (low >> 24 & 255)
          + "."
          + (low >> 16 & 255)
          + "."
          + (low >> 8 & 255)
          + "."
          + (low & 255);
    }
    List<String> groups = new ArrayList<>();
    int longest = 0;
    int end = 0;
    for (int i = 0, zeros = 0; i < 8; i++) {
      long group = ((i < 4 ? high : low) >>> (48 - 16 * (i % 4))) & 0xffff;
      groups.add(Long.toHexString(group));
      zeros = group == 0 ? zeros + 1 : 0;
      if (zeros > longest) {
        longest = zeros;
        end = i + 1;
      }
    }
    return longest < 2
        ? String.join(":", groups)
        : String.join(":", groups.subList(0, end - longest))
            + "::"
            + String.join(":", groups.subList(end, 8));
  }
}
