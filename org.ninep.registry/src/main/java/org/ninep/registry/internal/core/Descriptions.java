package org.ninep.registry.internal.core;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.text.Words;
import org.ninep.registry.RegistryFiles;
import org.ninep.registry.internal.catalog.Pairs;
import org.ninep.registry.store.Stored;

/** What names and descriptions may be, and what {@code persist} and {@code lease} mean. */
public final class Descriptions {
  private static final Pattern SECONDS = Pattern.compile("[0-9]{1,9}");

  private Descriptions() {}

  /** Splits the bytes of one write into words. */
  public static List<String> words(byte[] data, Limits limits) throws NinepException {
    int length = data.length;
    length -= length > 0 && data[length - 1] == '\n' ? 1 : 0;
    length -= length > 0 && data[length - 1] == '\r' ? 1 : 0;
    checkSize(length, limits);
    String text = new String(data, 0, length, UTF_8);
    if (text.indexOf(0xfffd) >= 0
        && !Arrays.equals(text.getBytes(UTF_8), Arrays.copyOf(data, length))) {
      throw new NinepException("not valid UTF-8: " + Printable.excerpt(text));
    }
    return Words.split(text);
  }

  /** Returns whether {@code persist} starts with a number other than zero, as Inferno reads it. */
  public static boolean isPersistent(List<String> pairs) {
    String value = Pairs.value(pairs, "persist").stripLeading();
    int at = value.startsWith("-") || value.startsWith("+") ? 1 : 0;
    while (value.startsWith("0", at)) {
      at++;
    }
    return at < value.length() && isDigit(value.charAt(at));
  }

  /**
   * Returns the seconds for which a service stays after each write, or 0 if no lease ends it. One
   * that comes from a store may never have been checked.
   */
  static int lease(List<String> pairs) {
    String value = Pairs.value(pairs, "lease");
    boolean seconds = !value.isEmpty() && SECONDS.matcher(value).matches();
    return seconds && !isPersistent(pairs) ? Integer.parseInt(value) : 0;
  }

  /** Returns what keeps a checked service that is not static. */
  public static Stored.Lifetime lifetime(List<String> pairs) {
    return isPersistent(pairs) || lease(pairs) > 0 ? Stored.Lifetime.KEPT : Stored.Lifetime.HELD;
  }

  /** Refuses a service that is not well formed, or is too large. */
  static void check(String name, String owner, List<String> pairs, boolean isStatic, Limits limits)
      throws NinepException {
    // To a static service, a lease is an attribute like any other.
    RegistryFiles.check(
        name, isStatic ? pairs.stream().map(w -> w.equals("lease") ? "" : w).toList() : pairs);
    if (bytes(name) > limits.name()) {
      throw NinepException.overLimit("bytes in a name (max.name)", limits.name());
    } else if (owner.chars().anyMatch(Character::isISOControl)) {
      throw new NinepException("control character in the user name " + Printable.excerpt(owner));
    }
    int size = bytes(Words.quote(name));
    for (String word : pairs) {
      size += 1 + bytes(Words.quote(word));
      checkSize(size, limits);
    }
  }

  /** Returns the length of a word in UTF-8, where each half of a surrogate pair takes two. */
  private static int bytes(String word) {
    int bytes = 0;
    for (int i = 0; i < word.length(); i++) {
      char c = word.charAt(i);
      bytes += c < 0x80 ? 1 : c < 0x800 || Character.isSurrogate(c) ? 2 : 3;
    }
    return bytes;
  }

  private static void checkSize(int bytes, Limits limits) throws NinepException {
    if (bytes > limits.description()) {
      throw tooLong(limits);
    }
  }

  static NinepException tooLong(Limits limits) {
    return NinepException.overLimit(
        "bytes in a description (max.description)", limits.description());
  }

  private static boolean isDigit(int c) {
    return c >= '0' && c <= '9';
  }
}
