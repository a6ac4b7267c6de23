package org.ninep.registry;

import java.util.List;
import java.util.Locale;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.text.Words;

/**
 * One step in the registry's history.
 *
 * @param version the registry's version after this change
 * @param kind what happened
 * @param service the whole service after the change; for a removal, as it last was
 */
public record Change(long version, Kind kind, Service service) {
  /** What can happen to a service. */
  public enum Kind {
    /** It was registered. */
    ADD,
    /** It was written to. */
    CHANGE,
    /** It left. */
    REMOVE
  }

  /**
   * Parses a line of the file {@code .changes}. That names no owner, and no attributes of a service
   * that left.
   */
  public static Change parse(String line) throws NinepException {
    return parse(line, false);
  }

  /** The lines of a watch have the owner after the name. */
  static Change parse(String line, boolean owned) throws NinepException {
    List<String> words = Words.split(line);
    int head = owned ? 4 : 3;
    if (words.size() < head || (words.size() - head) % 2 != 0) {
      throw notChange(line);
    }
    try {
      return new Change(
          Long.parseLong(words.get(0)),
          Kind.valueOf(words.get(1).toUpperCase(Locale.ROOT)),
          Service.of(words.get(2), owned ? words.get(3) : "", words.subList(head, words.size())));
    } catch (IllegalArgumentException e) {
      throw notChange(line);
    }
  }

  /** Returns the change's line of {@code .changes}, without the newline. */
  public String line() {
    String rest = kind == Kind.REMOVE ? Words.quote(service.name()) : service.line();
    return version + " " + kind.name().toLowerCase(Locale.ROOT) + " " + rest;
  }

  private static NinepException notChange(String line) {
    return new NinepException("not a change: " + Printable.excerpt(line));
  }
}
