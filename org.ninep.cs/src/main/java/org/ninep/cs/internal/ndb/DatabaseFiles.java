package org.ninep.cs.internal.ndb;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.FileWatch;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.text.Attrdb;
import org.ninep.protocol.text.Attrdb.Entry;
import org.ninep.protocol.text.Attrdb.Pair;
import org.ninep.protocol.text.SavedText;

/**
 * One reading of a database's files. Nothing in them stops it: what is wrong becomes a warning.
 *
 * <p>It never changes once made.
 */
public final class DatabaseFiles {
  private static final int MAX_WARNINGS = 20;
  private static final String BUILT_IN = "ports.ndb";

  private final Map<String, List<Entry>> files = new LinkedHashMap<>();
  private final Map<Path, FileWatch.Stamp> stamps = new HashMap<>();
  private final List<String> warnings = new ArrayList<>();
  private final Database database;
  private int problems;

  /**
   * Reads a file and those that its {@code database} entry lists.
   *
   * @param first the file, or null for the built-in table of ports
   * @param earlier the last reading, whose entries stand in for a file that is there but unreadable
   */
  public DatabaseFiles(@Nullable Path first, @Nullable DatabaseFiles earlier) {
    Map<String, List<Entry>> kept = earlier == null ? Map.of() : earlier.files;
    List<Entry> entries = first == null ? null : read(first, "", kept);
    if (first == null || entries == null) {
      files.put(BUILT_IN, builtIn());
    } else {
      readListed(first, entries, kept);
    }
    database = new Database(files, this::warn);
    if (problems > MAX_WARNINGS) {
      warnings.add("and " + (problems - MAX_WARNINGS) + " more warnings");
    }
  }

  private void readListed(Path first, List<Entry> entries, Map<String, List<Entry>> kept) {
    Map<Path, Integer> listed = new LinkedHashMap<>();
    for (Pair pair : listing(entries)) {
      try {
        listed.putIfAbsent(first.resolveSibling(pair.value()).normalize(), pair.line());
      } catch (InvalidPathException e) {
        warn(first + ":" + pair.line() + ": bad file name " + Printable.excerpt(pair.value()));
      }
    }
    if (listed.keySet().stream().noneMatch(file -> isSame(file, first))) {
      files.put(first.toString(), entries);
    }
    listed.forEach(
        (file, line) -> {
          if (isSame(file, first)) {
            files.putIfAbsent(first.toString(), entries);
          } else {
            List<Entry> more = read(file, first + ":" + line + ": ", kept);
            if (more != null) {
              files.put(file.toString(), more);
            }
          }
        });
  }

  private static List<Pair> listing(List<Entry> entries) {
    for (Entry entry : entries) {
      if (entry.values("database").contains("")) {
        return entry.pairs().stream().filter(pair -> pair.attr().equals("file")).toList();
      }
    }
    return List.of();
  }

  private static boolean isSame(Path one, Path other) {
    try {
      return Files.isSameFile(one, other);
    } catch (IOException e) {
      return false;
    }
  }

  private @Nullable List<Entry> read(Path file, String place, Map<String, List<Entry>> kept) {
    stamps.put(file, FileWatch.Stamp.of(file));
    try {
      return Attrdb.parse(file.toString(), SavedText.read(file, this::warn), this::warn);
    } catch (NinepException e) {
      List<Entry> old = e.errno() == NinepException.ENOENT ? null : kept.get(file.toString());
      warn(place + e.getMessage() + (old == null ? "" : "; its earlier entries stay"));
      return old;
    }
  }

  private List<Entry> builtIn() {
    try (InputStream in = requireNonNull(DatabaseFiles.class.getResourceAsStream(BUILT_IN))) {
      return Attrdb.parse(BUILT_IN, SavedText.lines(BUILT_IN, in.readAllBytes()), this::warn);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void warn(String problem) {
    if (++problems <= MAX_WARNINGS) {
      warnings.add(problem);
    }
  }

  /** Returns what was read. */
  public Database database() {
    return database;
  }

  /** Returns the names of the files that were read, in the order that they are searched. */
  public List<String> names() {
    return List.copyOf(files.keySet());
  }

  /** Returns how each file looked before it was read, missing ones too. */
  public Map<Path, FileWatch.Stamp> stamps() {
    return Map.copyOf(stamps);
  }

  /** Returns what was wrong, each as {@code file:line: cause}. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }
}
