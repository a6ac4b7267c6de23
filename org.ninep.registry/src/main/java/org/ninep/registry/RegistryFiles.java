package org.ninep.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.client.Fid;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.text.Words;

/**
 * Reads and writes the files of a registry, ninep's or Inferno's, on one 9P connection. It suits a
 * program that does one thing and ends: each method blocks, starts no thread, and fails at once if
 * the connection does.
 *
 * <pre>{@code
 * RegistryFiles registry = new RegistryFiles(client.attach(me, "registry"));
 * registry.find(List.of("kind", "printer"), service -> System.out.println(service.name()));
 * }</pre>
 *
 * <p>Pairs are lists of an attribute, its value, another attribute, and so on. Any thread may call.
 */
public final class RegistryFiles {
  private static final Set<String> RESERVED =
      Set.of("", ".", "..", "new", "index", "find", "event", ".changes", ".status", ".backup");
  private static final int LEASE_DIGITS = 9;

  private final Fid root;

  /** Uses the registry in a directory. The caller keeps the fid, and closes it. */
  public RegistryFiles(Fid root) {
    this.root = root;
  }

  /**
   * Refuses a service that ninep's registry never takes, whatever its limits: one that could not be
   * a file or a line of {@code index}, or that has a {@code lease} that is no number of seconds.
   */
  public static void check(String name, List<String> pairs) throws NinepException {
    if (RESERVED.contains(name)) {
      throw new NinepException("bad service name " + Printable.excerpt(name));
    } else if (!isName(name)) {
      throw new NinepException(
          "bad character in service name "
              + Printable.excerpt(name)
              + ": it can have no space, / or control character");
    }
    checkWord(name);
    for (int i = 0; i < pairs.size(); i++) {
      checkWord(pairs.get(i));
      if (i % 2 == 1 && pairs.get(i - 1).equals("lease") && !isLease(pairs.get(i))) {
        throw new NinepException(
            "bad lease " + Printable.excerpt(pairs.get(i)) + ": expected 0 to 999999999 seconds");
      }
    }
  }

  /** Returns the registry's version. */
  public long version() throws IOException {
    try (Fid status = root.open(".status", OpenMode.OREAD)) {
      LineReader lines = new LineReader(status);
      for (String line = lines.next(); line != null; line = lines.next()) {
        List<String> words = Words.split(line);
        if (words.size() == 2 && words.get(0).equals("version")) {
          return Long.parseLong(words.get(1));
        }
      }
    } catch (NinepException | NumberFormatException notOurs) {
      // Any registry has the low 32 bits in its directory's qid.
    }
    return Integer.toUnsignedLong(root.stat().qid().version());
  }

  /**
   * Passes on each service that has all of some pairs, as it arrives. The value {@code *} matches
   * any. The services' owners are left empty.
   */
  public void find(List<String> pairs, Consumer<Service> each) throws IOException {
    try (Fid file = root.open("find", OpenMode.ORDWR)) {
      write(file, pairs);
      LineReader lines = new LineReader(file);
      for (String line = lines.next(); line != null; line = lines.next()) {
        each.accept(Service.parse(line));
      }
    }
  }

  /**
   * Adds a service, and returns its open file. When that is closed the service leaves, unless it
   * has {@code persist} or {@code lease}.
   */
  public Fid register(String name, List<String> pairs) throws IOException {
    List<String> words = new ArrayList<>(pairs);
    words.add(0, name);
    Fid file = root.open("new", OpenMode.OWRITE);
    try {
      write(file, words);
      return file;
    } catch (IOException e) {
      try (file) {
        throw e instanceof NinepException && isTaken(e, name) ? taken(name) : e;
      }
    }
  }

  /** Adds attributes to a service, and changes the values of those that it has. */
  public void update(String name, List<String> pairs) throws IOException {
    try (Fid file = open(name, OpenMode.OWRITE)) {
      write(file, pairs);
    }
  }

  /** Takes an attribute away from a service. Inferno's registry, and ninep 1.0, refuse. */
  public void unset(String name, String attribute) throws IOException {
    try (Fid file = open(name, OpenMode.OWRITE)) {
      unset(file, attribute);
    }
  }

  /** Removes a service, whether or not it is persistent. */
  public void remove(String name) throws IOException {
    walk(name).remove();
  }

  /**
   * Passes on each change, as {@link Change#parse} gives it, until {@code each} returns false. It
   * fails if changes were missed. Inferno's registry has no such file.
   *
   * @param after the version to start after, or else the present one
   */
  public void changes(OptionalLong after, Predicate<Change> each) throws IOException {
    try (Fid file = root.open(".changes", OpenMode.ORDWR)) {
      if (after.isPresent()) {
        write(file, List.of(Long.toString(after.getAsLong())));
      }
      LineReader lines = new LineReader(file, true);
      String line = lines.next();
      while (line != null && each.test(Change.parse(line))) {
        line = lines.next();
      }
    }
  }

  /** Returns the service that has a name, with its owner. */
  Optional<Service> get(String name) throws IOException {
    try (Fid file = open(name, OpenMode.OREAD)) {
      String owner = file.stat().uid();
      String line = new LineReader(file).next();
      return line == null
          ? Optional.empty()
          : Optional.of(new Service(name, owner, Service.parse(line).attributes()));
    } catch (NinepException e) {
      if (e.errno() == NinepException.ENOENT) {
        return Optional.empty();
      }
      throw e;
    }
  }

  /** Like {@link #find}, but with owners, which cost a request each unless they are known. */
  List<Service> findOwned(List<String> pairs, Map<String, Service> known) throws IOException {
    List<Service> found = new ArrayList<>();
    find(pairs, found::add);
    List<Service> owned = new ArrayList<>();
    for (Service service : found) {
      Service before = known.get(service.name());
      if (before != null && before.attributes().equals(service.attributes())) {
        owned.add(before);
        continue;
      }
      try (Fid file = walk(service.name())) {
        owned.add(new Service(service.name(), file.stat().uid(), service.attributes()));
      } catch (NinepException e) {
        if (e.errno() != NinepException.ENOENT) {
          throw e;
        }
      }
    }
    return owned;
  }

  /** Returns {@code .changes} with a watch begun, or null if this registry has no watches. */
  @Nullable Fid watch(List<String> pairs) throws IOException {
    List<String> words = new ArrayList<>(pairs);
    words.add(0, "watch");
    Fid file = null;
    try {
      file = root.open(".changes", OpenMode.ORDWR);
      write(file, words);
      return file;
    } catch (NinepException e) {
      if (file != null) {
        file.close();
      }
      if (e.errno() == NinepException.ENOENT || e.getMessage().startsWith("bad version")) {
        return null;
      }
      throw e;
    }
  }

  /** Returns the version in a watch's line {@code VERSION sync}; nothing for any other line. */
  static OptionalLong sync(String line) {
    int digits = line.indexOf(' ');
    return line.length() == digits + " sync".length() && line.matches("[0-9]{1,18} sync")
        ? OptionalLong.of(Long.parseLong(line.substring(0, digits)))
        : OptionalLong.empty();
  }

  static List<String> pairs(Map<String, String> attributes) {
    List<String> pairs = new ArrayList<>();
    for (Map.Entry<String, String> pair : attributes.entrySet()) {
      pairs.add(pair.getKey());
      pairs.add(pair.getValue());
    }
    return List.copyOf(pairs);
  }

  Fid open(String name, OpenMode mode) throws IOException {
    return root.open(checked(name), mode);
  }

  Fid walk(String name) throws IOException {
    return root.walk(checked(name));
  }

  /** Keeps a name from reaching a file that is no service's. */
  private static String checked(String name) throws NinepException {
    if (RESERVED.contains(name) || name.indexOf('/') >= 0) {
      throw NinepException.notFound();
    }
    return name;
  }

  private static boolean isName(String name) {
    for (int i = 0; i < name.length(); i++) {
      char c = name.charAt(i);
      if (c == ' ' || c == '/' || Character.isISOControl(c)) {
        return false;
      }
    }
    return true;
  }

  private static void checkWord(String word) throws NinepException {
    for (int i = 0; i < word.length(); ) {
      int c = word.codePointAt(i);
      if (c == '\n' || c == '\r') {
        throw new NinepException("newline in the word " + Printable.excerpt(word));
      } else if (c == 0 || (c >= Character.MIN_SURROGATE && c <= Character.MAX_SURROGATE)) {
        throw new NinepException("bad character in the word " + Printable.excerpt(word));
      }
      i += Character.charCount(c);
    }
  }

  static boolean isLease(String value) {
    boolean digits = !value.isEmpty() && value.length() <= LEASE_DIGITS;
    for (int i = 0; digits && i < value.length(); i++) {
      digits = value.charAt(i) >= '0' && value.charAt(i) <= '9';
    }
    return digits;
  }

  static void unset(Fid service, String attribute) throws IOException {
    try {
      write(service, List.of("-" + attribute));
    } catch (NinepException e) {
      throw e.getMessage().startsWith("odd attribute/value pairs")
          ? new NinepException(
              "this registry cannot take an attribute away: register the service again without it")
          : e;
    }
  }

  /** Writes words in one request, since each write is taken by itself. */
  static void write(Fid file, List<String> words) throws IOException {
    String text = Words.join(words);
    byte[] data = text.getBytes(UTF_8);
    if (!new String(data, UTF_8).equals(text)) {
      // Half a surrogate pair would be stored as a question mark.
      throw new NinepException("bad character in " + Printable.excerpt(text));
    } else if (data.length > file.iounit()) {
      throw NinepException.overLimit("bytes in one write to the registry", file.iounit());
    }
    file.write(0, data);
  }

  /** Early versions of Inferno have one error for a name that is bad and one that is taken. */
  private boolean isTaken(IOException refusal, String name) throws IOException {
    String text = String.valueOf(refusal.getMessage());
    return text.equals(NinepException.exists().getMessage())
        || text.equals("duplicate service name")
        || (text.equals("bad service name") && get(name).isPresent());
  }

  private static NinepException taken(String name) {
    return new NinepException(
        "the name "
            + Printable.excerpt(name)
            + " is taken: remove that service, or choose another name",
        NinepException.exists().errno());
  }
}
