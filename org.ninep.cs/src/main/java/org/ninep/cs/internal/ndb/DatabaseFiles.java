package org.ninep.cs.internal.ndb;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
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
import org.ninep.protocol.text.FileLimit;
import org.ninep.protocol.text.SavedText;

/**
 * One reading of a database's files. Nothing in them stops it: what is wrong becomes a warning.
 *
 * <p>It never changes once made.
 */
public final class DatabaseFiles {
  private static final int MAX_WARNINGS = 20;
  private static final String BUILT_IN = "ports.ndb";
  private static final String PLAN9_FOLDER = "/lib/ndb";

  private final Map<String, Contents> files = new LinkedHashMap<>();
  private final Map<Path, FileWatch.Stamp> stamps = new HashMap<>();
  private final List<String> warnings = new ArrayList<>();
  private final long limit;
  private final Contents ports;
  private final Database lastResort;
  private final Database database;
  private long bytes;
  private int problems;

  /** What was read from a file, how that looked, and the heap that the entries take. */
  private record Contents(List<Entry> entries, FileWatch.@Nullable Stamp stamp, long bytes) {}

  /** The last reading's files, and whether a pipe among them is to be waited for again. */
  private record Earlier(Map<String, Contents> files, boolean pipesToo) {}

  /**
   * Reads a file and those that its {@code database} entry lists. That may take any time.
   *
   * @param first the file, or null for the built-in table of ports
   * @param limit the most heap that their entries may take
   * @param last the last reading, whose entries stand in for a file that is there but unreadable
   * @param pipesToo whether to read again a pipe that gave entries to that reading
   */
  public DatabaseFiles(
      @Nullable Path first, long limit, @Nullable DatabaseFiles last, boolean pipesToo)
      throws InterruptedIOException {
    this.limit = limit;
    ports = last == null ? builtIn() : last.ports;
    lastResort =
        last == null ? new Database(Map.of(BUILT_IN, ports.entries), this::warn) : last.lastResort;
    Earlier earlier = new Earlier(last == null ? Map.of() : last.files, pipesToo);
    Contents contents = first == null ? null : read(first, "", earlier);
    if (first == null || contents == null) {
      files.put(BUILT_IN, ports);
      database = lastResort;
    } else {
      readListed(first, contents, earlier);
      Map<String, List<Entry>> entries = new LinkedHashMap<>();
      files.forEach((name, file) -> entries.put(name, file.entries));
      database = new Database(entries, this::warn);
    }
    if (problems > MAX_WARNINGS) {
      warnings.add("and " + (problems - MAX_WARNINGS) + " more warnings");
    }
  }

  private void readListed(Path first, Contents contents, Earlier earlier)
      throws InterruptedIOException {
    Map<Path, Integer> listed = new LinkedHashMap<>();
    for (Pair pair : listing(contents.entries)) {
      try {
        listed.putIfAbsent(locate(first, pair.value()), pair.line());
      } catch (InvalidPathException e) {
        warn(first + ":" + pair.line() + ": bad file name " + Printable.excerpt(pair.value()));
      }
    }
    if (listed.keySet().stream().noneMatch(file -> isSame(file, first))) {
      files.put(first.toString(), contents);
    }
    for (Map.Entry<Path, Integer> place : listed.entrySet()) {
      Path file = place.getKey();
      if (isSame(file, first)) {
        files.putIfAbsent(first.toString(), contents);
      } else {
        Contents more = read(file, first + ":" + place.getValue() + ": ", earlier);
        if (more != null) {
          files.put(file.toString(), more);
        }
      }
    }
  }

  /** A database that was copied from Plan 9 or Inferno still lists its files where they were. */
  private Path locate(Path first, String name) {
    Path file = first.resolveSibling(name).normalize();
    if (!file.startsWith(PLAN9_FOLDER) || Files.exists(file)) {
      return file;
    }
    stamps.put(file, FileWatch.Stamp.of(file));
    return first.resolveSibling(Path.of(PLAN9_FOLDER).relativize(file));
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

  private @Nullable Contents read(Path file, String place, Earlier earlier)
      throws InterruptedIOException {
    FileWatch.Stamp stamp = FileWatch.Stamp.of(file);
    stamps.put(file, stamp);
    Contents contents = earlier.files.get(file.toString());
    try {
      if (contents == null
          || earlier.pipesToo
          || !stamp.equals(contents.stamp)
          || Files.isRegularFile(file)) {
        contents = parse(file, stamp);
      }
    } catch (NinepException e) {
      if (Thread.currentThread().isInterrupted()) {
        throw new InterruptedIOException(file + ": the reading was given up");
      }
      contents = e.errno() == NinepException.ENOENT ? null : contents;
      warn(place + e.getMessage() + (contents == null ? "" : "; its earlier entries stay"));
    }
    bytes += contents == null ? 0 : contents.bytes;
    return contents;
  }

  private Contents parse(Path file, FileWatch.Stamp stamp) throws NinepException {
    byte[] content = new FileLimit("a quarter of max.database.bytes", limit / 4).read(file);
    List<Entry> entries = new ArrayList<>();
    Map<String, String> attrs = new HashMap<>();
    long[] cost = {0};
    Attrdb.forEachEntry(
        file.toString(),
        content,
        this::warn,
        entry -> {
          cost[0] += Database.cost(entry, attrs);
          if (bytes + cost[0] > limit) {
            throw new NinepException(
                file
                    + ": too large: over the limit of "
                    + limit
                    + " bytes of heap (max.database.bytes)",
                NinepException.ENOSPC);
          }
          entries.add(entry);
        });
    return new Contents(List.copyOf(entries), stamp, cost[0]);
  }

  private Contents builtIn() {
    try (InputStream in = requireNonNull(DatabaseFiles.class.getResourceAsStream(BUILT_IN))) {
      List<String> lines = SavedText.lines(BUILT_IN, in.readAllBytes());
      return new Contents(Attrdb.parse(BUILT_IN, lines, this::warn), null, 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void warn(String problem) {
    if (++problems <= MAX_WARNINGS) {
      warnings.add(problem);
    }
  }

  /** Starts a search of what was read, which may look at {@code allowance} pairs. */
  public DatabaseSearch search(long allowance) {
    return new DatabaseSearch(database, lastResort, allowance);
  }

  /** Returns the number of entries. */
  public int size() {
    return database.size();
  }

  /** Returns the heap that the files' entries take. */
  public long bytes() {
    return bytes;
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
