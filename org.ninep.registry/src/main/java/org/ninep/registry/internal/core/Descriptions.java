package org.ninep.registry.internal.core;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.text.Words;
import org.ninep.registry.internal.catalog.Pairs;
import org.ninep.registry.store.Stored;

/** What names and descriptions may be, and what {@code persist} and {@code lease} mean. */
public final class Descriptions {
  private static final Set<String> RESERVED =
      Set.of("", ".", "..", "new", "index", "find", "event", ".changes", ".status", ".backup");
  private static final int LEASE_DIGITS = 9;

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

  /** Returns the seconds for which a service stays after each write, or 0 if no lease ends it. */
  static int lease(List<String> pairs) {
    String value = Pairs.value(pairs, "lease");
    return isLease(value) && !isPersistent(pairs) ? Integer.parseInt(value) : 0;
  }

  /** Returns what keeps a service that is not static. */
  public static Stored.Lifetime lifetime(List<String> pairs) {
    return isPersistent(pairs) || lease(pairs) > 0 ? Stored.Lifetime.KEPT : Stored.Lifetime.HELD;
  }

  /** Refuses a service that could not be a file, or a line of {@code index}. */
  static void check(Stored service, Limits limits) throws NinepException {
    int size = checkName(service.name(), limits);
    if (service.owner().chars().anyMatch(Character::isISOControl)) {
      throw new NinepException(
          "control character in the user name " + Printable.excerpt(service.owner()));
    }
    List<String> pairs = service.pairs();
    for (int i = 0; i < pairs.size(); i++) {
      size += 1 + checkWord(Words.quote(pairs.get(i)));
      checkSize(size, limits);
      if (i % 2 == 1
          && pairs.get(i - 1).equals("lease")
          && service.lifetime() != Stored.Lifetime.STATIC
          && !isLease(pairs.get(i))) {
        throw new NinepException(
            "bad lease " + Printable.excerpt(pairs.get(i)) + ": expected 0 to 999999999 seconds");
      }
    }
  }

  private static int checkName(String name, Limits limits) throws NinepException {
    if (RESERVED.contains(name)) {
      throw new NinepException("bad service name " + Printable.excerpt(name));
    }
    for (int i = 0; i < name.length(); i++) {
      char c = name.charAt(i);
      if (c == ' ' || c == '/' || Character.isISOControl(c)) {
        throw new NinepException("bad character in service name " + Printable.excerpt(name));
      }
    }
    if (checkWord(name) > limits.name()) {
      throw NinepException.overLimit("bytes in a name (max.name)", limits.name());
    }
    return checkWord(Words.quote(name));
  }

  /** Returns the length of a word in UTF-8. */
  private static int checkWord(String word) throws NinepException {
    int bytes = 0;
    for (int i = 0; i < word.length(); ) {
      int c = word.codePointAt(i);
      if (c == '\n' || c == '\r') {
        throw new NinepException("newline in the word " + Printable.excerpt(word));
      } else if (c == 0 || (c >= Character.MIN_SURROGATE && c <= Character.MAX_SURROGATE)) {
        throw new NinepException("bad character in the word " + Printable.excerpt(word));
      }
      bytes += c < 0x80 ? 1 : c < 0x800 ? 2 : c < 0x10000 ? 3 : 4;
      i += Character.charCount(c);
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

  private static boolean isLease(String value) {
    return !value.isEmpty()
        && value.length() <= LEASE_DIGITS
        && value.chars().allMatch(Descriptions::isDigit);
  }

  private static boolean isDigit(int c) {
    return c >= '0' && c <= '9';
  }
}
