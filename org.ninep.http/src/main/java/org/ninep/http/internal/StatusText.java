package org.ninep.http.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.text.Words;

/** What a {@code .status} file said. A line is a key, then one value or pairs of name and value. */
record StatusText(List<List<String>> lines) {
  static final StatusText EMPTY = new StatusText(List.of());

  static StatusText parse(String text) throws NinepException {
    List<List<String>> lines = new ArrayList<>();
    for (String line : text.lines().filter(line -> !line.isBlank()).toList()) {
      lines.add(Words.split(line));
    }
    return new StatusText(lines);
  }

  /** Returns what follows a key on its first line. */
  List<String> words(String key) {
    return lines.stream()
        .filter(line -> line.get(0).equals(key))
        .findFirst()
        .map(line -> line.subList(1, line.size()))
        .orElse(List.of());
  }

  /** Returns the number at {@code KEY}, or at {@code KEY NAME} in a line of pairs. */
  OptionalDouble number(String place) {
    String[] parts = place.split(" ", 2);
    List<String> words = words(parts[0]);
    int at = parts.length == 1 ? 0 : words.indexOf(parts[1]) + 1;
    if (at >= words.size() || (parts.length > 1 && at == 0)) {
      return OptionalDouble.empty();
    }
    String word = words.get(at);
    try {
      return OptionalDouble.of(
          word.equals("true") ? 1 : word.equals("false") ? 0 : Double.parseDouble(word));
    } catch (NumberFormatException e) {
      return OptionalDouble.empty();
    }
  }
}
