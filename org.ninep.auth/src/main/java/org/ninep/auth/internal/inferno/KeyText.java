package org.ninep.auth.internal.inferno;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.ninep.protocol.NinepException;

/**
 * A value as keytext(6) writes it: lines of text, and then lines of numbers in base 64. No error
 * quotes a number, which may be secret.
 */
record KeyText(List<String> words, List<BigInteger> numbers) {
  /** Reads a value that has so many lines before its numbers. {@code what} is for errors. */
  static KeyText parse(String what, String text, int words) throws NinepException {
    List<String> lines = List.of(text.stripTrailing().split("\n", -1));
    if (lines.size() <= words) {
      throw new NinepException("not " + what);
    }
    List<BigInteger> numbers = new ArrayList<>();
    for (String line : lines.subList(words, lines.size())) {
      numbers.add(number(what, line));
    }
    return new KeyText(lines.subList(0, words), numbers);
  }

  /** Reads a number that is above zero. */
  static BigInteger number(String what, String text) throws NinepException {
    try {
      BigInteger number = new BigInteger(1, Base64.getDecoder().decode(text.strip()));
      if (number.signum() > 0) {
        return number;
      }
    } catch (IllegalArgumentException e) {
      throw new NinepException("a number in " + what + " is not in base 64");
    }
    throw new NinepException("a number in " + what + " is zero");
  }

  static String text(BigInteger number) {
    return Base64.getEncoder().encodeToString(number.toByteArray());
  }

  String text() {
    StringBuilder text = new StringBuilder();
    words.forEach(word -> text.append(word).append('\n'));
    numbers.forEach(number -> text.append(text(number)).append('\n'));
    return text.toString();
  }
}
