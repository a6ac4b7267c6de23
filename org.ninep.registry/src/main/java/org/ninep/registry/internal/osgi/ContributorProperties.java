package org.ninep.registry.internal.osgi;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;
import org.osgi.framework.Constants;

/** Reads what contributors say in their service properties. */
final class ContributorProperties {
  private ContributorProperties() {}

  static Object id(Map<String, Object> properties) {
    return requireNonNull(properties.get(Constants.SERVICE_ID));
  }

  /** Returns as words a property that is absent, one {@code attr=value}, or several. */
  static List<String> pairs(Map<String, Object> properties, String key) throws NinepException {
    Object property = properties.getOrDefault(key, List.of());
    Collection<?> items =
        property instanceof Object[] array
            ? Arrays.asList(array)
            : property instanceof Collection<?> many ? many : List.of(property);
    List<String> pairs = new ArrayList<>();
    for (Object item : items) {
      String pair = String.valueOf(item);
      int equals = pair.indexOf('=');
      if (equals < 0) {
        throw new NinepException(key + ": expected attr=value, not " + Printable.excerpt(pair));
      }
      pairs.add(pair.substring(0, equals));
      pairs.add(pair.substring(equals + 1));
    }
    return pairs;
  }
}
