package org.ninep.protocol.text;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
  private static final int MAX_LINE = 1 << 19;
  private static final int MAX_PAIRS = 1 << 17;
  private static final int MAX_SHARED_ATTRS = 4096;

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
    Assembler assembler = new Assembler(name, problems);
    for (String line : lines) {
      assembler.add(line).ifPresent(entries::add);
    }
    assembler.end().ifPresent(entries::add);
    return entries;
  }

  /**
   * Parses a saved file as {@link #parse} does, but gives each entry to {@code action} as soon as
   * it is whole, so that the caller decides how many are kept in memory.
   *
   * @throws NinepException if the action does, or if a line or an entry is absurdly long
   */
  public static void forEachEntry(
      String name, byte[] content, Consumer<String> problems, EntryAction action)
      throws NinepException {
    Assembler assembler = new Assembler(name, problems);
    SavedText.forEachLine(
        name,
        content,
        problems,
        line -> {
          assembler.checkRoomFor(line);
          give(assembler.add(line), action);
        });
    give(assembler.end(), action);
  }

  /** Takes the entries of a file, in order. */
  @FunctionalInterface
  public interface EntryAction {
    /** Takes one entry, or throws to end the reading. */
    void accept(Entry entry) throws NinepException;
  }

  /** Parses the pairs of one line, such as a query. */
  public static List<Pair> parseLine(String line) throws NinepException {
    return new Scanner(line, 1, new HashMap<>()).pairs();
  }

  private static void give(Optional<Entry> entry, EntryAction action) throws NinepException {
    if (entry.isPresent()) {
      action.accept(entry.get());
    }
  }

  private static String quote(String word) {
    boolean plain = word.chars().allMatch(c -> c > ' ' && !isBlank(c) && "'\"#=".indexOf(c) < 0);
    return plain ? word : "'" + word.replace("'", "''") + "'";
  }

  private static boolean isBlank(int c) {
    return c == ' ' || (c >= '\t' && c <= '\r') || c == NO_BREAK_SPACE;
  }

  /** Joins lines into entries. */
  private static final class Assembler {
    private final String name;
    private final Consumer<String> problems;
    private final List<Pair> entry = new ArrayList<>();
    private final Map<String, String> attrs = new HashMap<>();
    private boolean headless;
    private int number;

    Assembler(String name, Consumer<String> problems) {
      this.name = name;
      this.problems = problems;
    }

    void checkRoomFor(String line) throws NinepException {
      if (line.length() > MAX_LINE || entry.size() > MAX_PAIRS) {
        String limit = "%s:%d: over the limit of %d characters in a line or %d pairs in an entry";
        throw new NinepException(limit.formatted(name, number + 1, MAX_LINE, MAX_PAIRS));
      }
    }

    /** Takes a line, and returns the entry before it if it starts another. */
    Optional<Entry> add(String line) {
      number++;
      boolean starts = !line.isEmpty() && !isBlank(line.charAt(0)) && line.charAt(0) != '#';
      Optional<Entry> before = starts ? end() : Optional.empty();
      if (SavedText.isStandIn(line)) {
        headless |= entry.isEmpty() && line.charAt(0) != '#';
        return before;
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
      if (attrs.size() > MAX_SHARED_ATTRS) {
        attrs.clear();
      }
      return before;
    }

    Optional<Entry> end() {
      Optional<Entry> whole = entry.isEmpty() ? Optional.empty() : Optional.of(new Entry(entry));
      entry.clear();
      headless = false;
      return whole;
    }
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
