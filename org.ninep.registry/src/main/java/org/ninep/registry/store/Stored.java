package org.ninep.registry.store;

import java.util.List;
import java.util.StringJoiner;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.text.Words;

/**
 * A service as a {@link Store} keeps it.
 *
 * @param name its name
 * @param serial tells it from other services that have had the name; later ones have larger ones
 * @param revision how often it has been written
 * @param mtime when it was last written, in seconds since 1970
 * @param lifetime what keeps it registered
 * @param owner the user who registered it
 * @param pairs its attributes and their values, in turn
 */
public record Stored(
    String name,
    long serial,
    int revision,
    long mtime,
    Lifetime lifetime,
    String owner,
    List<String> pairs) {
  private static final int HEAD = 6;

  /** What keeps a service registered. */
  public enum Lifetime {
    /** An open file on one server. It leaves with that server. */
    HELD,
    /** A line in a server's database. It leaves with the last server that has such a line. */
    STATIC,
    /** The store, which must keep it when every server is gone. */
    KEPT
  }

  /** Copies the pairs. */
  public Stored {
    pairs = List.copyOf(pairs);
  }

  /** Reads what {@link #encode} wrote. */
  public static Stored decode(String text) throws NinepException {
    List<String> words = Words.split(text);
    if (words.size() < HEAD || words.size() % 2 != 0) {
      throw notStored(text);
    }
    try {
      return new Stored(
          words.get(0),
          Long.parseLong(words.get(1)),
          Integer.parseInt(words.get(2)),
          Long.parseLong(words.get(3)),
          Lifetime.valueOf(words.get(4)),
          words.get(5),
          words.subList(HEAD, words.size()));
    } catch (IllegalArgumentException e) {
      throw notStored(text);
    }
  }

  /** Returns every field as one line of quoted words. This is part of each store's format. */
  public String encode() {
    StringJoiner line = new StringJoiner(" ");
    line.add(Words.quote(name)).add(Long.toString(serial)).add(Integer.toString(revision));
    line.add(Long.toString(mtime)).add(lifetime.name()).add(Words.quote(owner));
    pairs.forEach(word -> line.add(Words.quote(word)));
    return line.toString();
  }

  private static NinepException notStored(String text) {
    return new NinepException("not a stored service: " + Printable.excerpt(text));
  }
}
