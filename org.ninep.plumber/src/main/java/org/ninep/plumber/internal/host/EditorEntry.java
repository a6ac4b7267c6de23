package org.ninep.plumber.internal.host;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.ninep.plumber.internal.message.Text;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.text.Words;

/**
 * How one editor is started: a row of the resource {@code editors}, or of the user's variable
 * {@code editor_NAME}.
 *
 * @param notation its arguments, with {@code {file}}, {@code {line}}, {@code {column}} and optional
 *     parts in brackets
 */
record EditorEntry(Kind kind, String notation) {
  private static final Pattern INNERMOST_PART = Pattern.compile("\\[([^\\[\\]]*)]");

  /** What an editor needs. */
  enum Kind {
    /** Nothing: it opens a window. */
    WINDOW,
    TERMINAL,
    /** A terminal, if it cannot open a window. */
    EITHER,
    /** The message, which it reads from the port. */
    CLIENT
  }

  /** Returns the entry for a program and its options, if there is one. */
  static @Nullable EditorEntry named(String name, List<String> options, Map<String, Text> variables)
      throws NinepException {
    String variable = "editor_" + name.replaceAll("[^A-Za-z0-9]", "_");
    Text own = variables.get(variable);
    if (own != null) {
      return parse(variable, own.toString());
    }
    for (String row : table()) {
      int sign = row.indexOf(" = ");
      if (!row.startsWith("#") && sign > 0) {
        List<String> names = Words.split(row.substring(0, sign));
        if (names.contains(name)
            || options.stream().anyMatch(o -> names.contains(name + " " + o))) {
          return parse(name, row.substring(sign + 3));
        }
      }
    }
    return null;
  }

  /** Returns the arguments that open a file. Its name is filled in last, so it stays one word. */
  List<String> arguments(String file, Position position) throws NinepException {
    String text = notation;
    for (Matcher part = INNERMOST_PART.matcher(text); part.find(); part.reset(text)) {
      String inside = part.group(1);
      boolean known =
          (position.line() > 0 || !inside.contains("{line}"))
              && (position.column() > 0 || !inside.contains("{column}"));
      text = text.substring(0, part.start()) + (known ? inside : "") + text.substring(part.end());
    }
    List<String> words = new ArrayList<>();
    for (String word : Words.split(text)) {
      words.add(
          word.replace("{line}", Integer.toString(Math.max(1, position.line())))
              .replace("{column}", Integer.toString(Math.max(1, position.column())))
              .replace("{file}", file));
    }
    return words;
  }

  private static EditorEntry parse(String name, String entry) throws NinepException {
    String[] parts = entry.strip().split("\\s+", 2);
    String notation = parts.length > 1 ? parts[1] : "";
    for (Kind kind : Kind.values()) {
      if (kind.name().toLowerCase(Locale.ROOT).equals(parts[0])
          && (kind == Kind.CLIENT || notation.contains("{file}"))) {
        return new EditorEntry(kind, notation);
      }
    }
    throw new NinepException(
        "%s is %s, but should be like 'terminal [+{line}] {file}', in quotes; the first word is window, terminal, either or client"
            .formatted(name, Printable.excerpt(entry)));
  }

  private static List<String> table() {
    try (InputStream in = requireNonNull(EditorEntry.class.getResourceAsStream("editors"))) {
      return new String(in.readAllBytes(), UTF_8).lines().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
