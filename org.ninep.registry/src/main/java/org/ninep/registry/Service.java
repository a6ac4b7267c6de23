package org.ninep.registry;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.text.Words;

/**
 * A registered service, as it was at one moment.
 *
 * @param name its name, which is unique in the registry and often a dial string
 * @param owner the user who may change or remove it
 * @param attributes its description, in the order in which the attributes were first set
 */
public record Service(String name, String owner, Map<String, String> attributes) {
  /** Copies the attributes, keeping their order. */
  public Service {
    attributes = Collections.unmodifiableMap(new LinkedHashMap<>(attributes));
  }

  /** Parses a line of the file {@code index}. That does not name the owner, which is left empty. */
  public static Service parse(String line) throws NinepException {
    List<String> words = Words.split(line);
    if (words.size() % 2 == 0) {
      throw new NinepException("not a service's line: " + Printable.excerpt(line));
    }
    return of(words.get(0), "", words.subList(1, words.size()));
  }

  /** Returns the service's line of {@code index}, without the newline. */
  public String line() {
    StringBuilder line = new StringBuilder(Words.quote(name));
    for (Map.Entry<String, String> pair : attributes.entrySet()) {
      line.append(' ').append(Words.quote(pair.getKey()));
      line.append(' ').append(Words.quote(pair.getValue()));
    }
    return line.toString();
  }

  static Service of(String name, String owner, List<String> pairs) {
    Map<String, String> attributes = new LinkedHashMap<>();
    for (int i = 0; i < pairs.size(); i += 2) {
      attributes.put(pairs.get(i), pairs.get(i + 1));
    }
    return new Service(name, owner, attributes);
  }
}
