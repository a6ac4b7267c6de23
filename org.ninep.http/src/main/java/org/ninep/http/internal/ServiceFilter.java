package org.ninep.http.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.text.Words;
import org.ninep.registry.Registry;
import org.ninep.registry.Service;

/**
 * What is typed in the page's filter box. A service must have each {@code attribute=value}, and
 * hold each other word somewhere, in any letter case.
 */
record ServiceFilter(Map<String, String> pairs, List<String> fragments) {
  private static final int MOST_ROWS = 200;
  private static final int MOST_CHARACTERS = 128 << 10;
  private static final int MOST_WORDS = 16;

  /** How many services match, and as many of the newest as a page can usefully show. */
  record Matches(int count, List<Service> newest) {}

  static ServiceFilter parse(String text) throws NinepException {
    List<String> words = Words.split(text);
    if (words.size() > MOST_WORDS) {
      throw NinepException.overLimit("words in a filter", MOST_WORDS);
    }
    Map<String, String> pairs = new LinkedHashMap<>();
    List<String> fragments = new ArrayList<>();
    for (String word : words) {
      int equals = word.indexOf('=');
      if (equals > 0) {
        // "kind=" is on its way to being typed, and shows what there is to choose from.
        String value = word.substring(equals + 1);
        pairs.put(word.substring(0, equals), value.isEmpty() ? "*" : value);
      } else {
        fragments.add(fold(word));
      }
    }
    return new ServiceFilter(pairs, fragments);
  }

  Matches select(Registry registry) {
    List<Service> candidates = registry.find(pairs);
    List<Service> newest = new ArrayList<>();
    int count = 0;
    int characters = 0;
    for (int i = candidates.size() - 1; i >= 0; i--) {
      boolean room = newest.size() < MOST_ROWS && characters < MOST_CHARACTERS;
      if (!room && fragments.isEmpty()) {
        return new Matches(candidates.size(), newest);
      }
      Service service = candidates.get(i);
      String text = text(service);
      if (fragments.stream().allMatch(text::contains)) {
        count++;
        if (room) {
          newest.add(service);
          characters += text.length();
        }
      }
    }
    return new Matches(count, newest);
  }

  private static String text(Service service) {
    StringBuilder text = new StringBuilder(service.name()).append('\n').append(service.owner());
    service.attributes().forEach((k, v) -> text.append('\n').append(k).append('\n').append(v));
    return fold(text.toString());
  }

  private static String fold(String text) {
    return text.toLowerCase(Locale.ROOT);
  }
}
