package org.ninep.protocol.text;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;

/**
 * Reads and writes attrdb(6), the format of ndb(6) and of the registry's static services.
 *
 * <p>An entry starts at the left margin and goes on over indented lines, past blank lines and
 * comments. A value is quoted with {@code '} or {@code "}, doubled inside. Spaces may surround
 * {@code =}, and an attribute alone has the empty value.
 */
public final class Attrdb {
  private static final char NO_BREAK_SPACE = 0xa0;

  private Attrdb() {}

  /**
   * One {@code attr=value}.
   *
   * @param attr the attribute
   * @param value the value, without quotes
   * @param line the number of its line, from 1; pairs on one line bind tighter than others
   */
  public record Pair(String attr, String value, int line) {
    /** Returns the pair as it is written in a file. */
    @Override
    public String toString() {
      return quote(attr) + "=" + quote(value);
    }
  }

  /**
   * One entry.
   *
   * @param pairs its pairs in the order of the file, at least one
   */
  public record Entry(List<Pair> pairs) {
    /** Copies the list. */
    public Entry {
      pairs = List.copyOf(pairs);
    }

    /** Returns every value that an attribute has here, in order. */
    public List<String> values(String attr) {
      List<String> values = new ArrayList<>(2);
      for (Pair pair : pairs) {
        if (pair.attr().equals(attr)) {
          values.add(pair.value());
        }
      }
      return values;
    }

    /** Returns the entry as one line, with no newline, that reads back as the same pairs. */
    @Override
    public String toString() {
      StringBuilder line = new StringBuilder();
      pairs.forEach(pair -> line.append(line.isEmpty() ? "" : " ").append(pair));
      return line.toString();
    }
  }

  /**
   * Parses a file. A bad line is left out, and so is the rest of an entry whose first line is bad.
   *
   * @param problems is told of each bad line, as {@code name:line: cause}, except those that {@link
   *     SavedText#read(java.nio.file.Path, Consumer)} has reported
   */
  public static List<Entry> parse(String name, List<String> lines, Consumer<String> problems) {
    List<Entry> entries = new ArrayList<>();
    List<Pair> entry = new ArrayList<>();
    Map<String, String> attrs = new HashMap<>();
    boolean headless = false;
    int number = 0;
    for (String line : lines) {
      number++;
      if (!line.isEmpty() && !isBlank(line.charAt(0)) && line.charAt(0) != '#') {
        end(entry, entries);
        headless = false;
      }
      if (SavedText.isStandIn(line)) {
        headless |= entry.isEmpty() && line.charAt(0) != '#';
        continue;
      }
      try {
        List<Pair> pairs = new Scanner(line, number, attrs).pairs();
        if (!headless) {
          entry.addAll(pairs);
        }
      } catch (NinepException e) {
        problems.accept(name + ":" + number + ": " + e.getMessage());
        headless = entry.isEmpty();
      }
    }
    end(entry, entries);
    return entries;
  }

  /** Parses the pairs of one line, such as a query. */
  public static List<Pair> parseLine(String line) throws NinepException {
    return new Scanner(line, 1, new HashMap<>()).pairs();
  }

  private static void end(List<Pair> entry, List<Entry> entries) {
    if (!entry.isEmpty()) {
      entries.add(new Entry(entry));
      entry.clear();
    }
  }

  private static String quote(String word) {
    boolean plain = word.chars().allMatch(c -> c > ' ' && !isBlank(c) && "'\"#=".indexOf(c) < 0);
    return plain ? word : "'" + word.replace("'", "''") + "'";
  }

  private static boolean isBlank(int c) {
    return c == ' ' || (c >= '\t' && c <= '\r') || c == NO_BREAK_SPACE;
  }

  /** Reads one line. A large file has few distinct attributes, so they are shared. */
  private static final class Scanner {
    private final String line;
    private final int number;
    private final Map<String, String> attrs;
    private int at;

    Scanner(String line, int number, Map<String, String> attrs) {
      this.line = line;
      this.number = number;
      this.attrs = attrs;
    }

    List<Pair> pairs() throws NinepException {
      List<Pair> pairs = new ArrayList<>(4);
      while (more()) {
        String attr = word(true);
        if (attr.isEmpty()) {
          throw new NinepException("no attribute before = in " + Printable.excerpt(line.strip()));
        }
        pairs.add(new Pair(attrs.computeIfAbsent(attr, a -> a), atEquals() ? value() : "", number));
      }
      return pairs;
    }

    /**
     * In {@code a= b=c} the word after the space is the next attribute; in {@code a= b} it is not.
     */
    private String value() throws NinepException {
      int start = ++at;
      if (more() && at > start) {
        start = at;
        String next = word(true);
        boolean isAttr = !next.isEmpty() && atEquals();
        at = start;
        if (isAttr) {
          return "";
        }
      }
      return word(false);
    }

    private boolean atEquals() {
      return more() && line.charAt(at) == '=';
    }

    private boolean more() {
      while (at < line.length() && isBlank(line.charAt(at))) {
        at++;
      }
      return at < line.length() && line.charAt(at) != '#';
    }

    private String word(boolean endsAtEquals) throws NinepException {
      StringBuilder word = new StringBuilder();
      while (at < line.length()) {
        char c = line.charAt(at);
        if (isBlank(c) || c == '#' || (c == '=' && endsAtEquals)) {
          break;
        } else if (c == '\'' || c == '"') {
          quoted(c, word);
        } else {
          word.append(c);
          at++;
        }
      }
      return word.toString();
    }

    private void quoted(char quote, StringBuilder word) throws NinepException {
      int opening = at;
      while (true) {
        int closing = line.indexOf(quote, at + 1);
        if (closing < 0) {
          throw new NinepException(
              "unclosed quote in " + Printable.excerpt(line.substring(opening)));
        }
        word.append(line, at + 1, closing);
        at = closing + 1;
        if (at == line.length() || line.charAt(at) != quote) {
          return;
        }
        word.append(quote);
      }
    }
  }
}
