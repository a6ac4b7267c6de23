package org.ninep.registry.internal.catalog;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;

/** Lists of words that are an attribute, its value, another attribute, and so on. */
public final class Pairs {
  private Pairs() {}

  /** Returns each attribute where it first stands, with the last of its values. */
  public static Map<String, String> toMap(List<String> pairs) {
    Map<String, String> map = new LinkedHashMap<>();
    for (int i = 0; i < pairs.size(); i += 2) {
      map.put(pairs.get(i), pairs.get(i + 1));
    }
    return map;
  }

  public static List<String> of(Map<String, String> map) {
    List<String> pairs = new ArrayList<>(2 * map.size());
    for (Map.Entry<String, String> pair : map.entrySet()) {
      pairs.add(pair.getKey());
      pairs.add(pair.getValue());
    }
    return pairs;
  }

  /** Returns the pairs with others added or changed, and each attribute once. */
  public static List<String> merge(List<String> pairs, List<String> changes) {
    Map<String, String> map = toMap(pairs);
    for (int i = 0; i < changes.size(); i += 2) {
      map.put(changes.get(i), changes.get(i + 1));
    }
    return of(map);
  }

  /** Returns the pairs without an attribute. */
  public static List<String> without(List<String> pairs, String attr) {
    Map<String, String> map = toMap(pairs);
    map.remove(attr);
    return of(map);
  }

  /** Returns an attribute's first value, or the empty word. */
  public static String value(List<String> pairs, String attr) {
    for (int i = 0; i < pairs.size(); i += 2) {
      if (pairs.get(i).equals(attr)) {
        return pairs.get(i + 1);
      }
    }
    return "";
  }

  /** Refuses words that do not pair up. */
  public static List<String> checkEven(List<String> pairs) throws NinepException {
    if (pairs.size() % 2 != 0) {
      String last = Printable.excerpt(pairs.get(pairs.size() - 1));
      throw new NinepException("odd attribute/value pairs: " + last + " has no value");
    }
    return pairs;
  }
}
