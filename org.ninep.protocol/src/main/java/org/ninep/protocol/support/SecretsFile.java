package org.ninep.protocol.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.text.FileLimit;
import org.ninep.protocol.text.SavedText;
import org.ninep.protocol.text.Words;
import org.ninep.protocol.tree.User;

/**
 * A private file of users and what proves each: a line {@code format 1}, then {@code user NAME
 * SECRET} for each. Its methods block.
 *
 * @param <T> a secret, whose {@code toString} gives the word that is stored
 */
public final class SecretsFile<T> {
  private static final List<String> FORMAT = List.of("format", "1");

  private final Path file;
  private final FileLimit limit;
  private final Parser<T> parser;

  /** Reads a stored word. Its error must not quote the word. */
  @FunctionalInterface
  public interface Parser<T> {
    /** Returns the secret, or throws to say what was expected. */
    T parse(String word) throws NinepException;
  }

  /** Names the file, which need not exist yet. */
  public SecretsFile(Path file, FileLimit limit, Parser<T> parser) {
    this.file = file.toAbsolutePath();
    this.limit = limit;
    this.parser = parser;
  }

  /** Returns the absolute name of the file. */
  public Path path() {
    return file;
  }

  /** Returns each user's secret. A bad line is an error, lest someone be locked out unawares. */
  public Map<String, T> read() throws NinepException {
    Map<String, T> users = new LinkedHashMap<>();
    List<String> lines = Files.notExists(file) ? List.of() : SavedText.read(file, limit);
    boolean versioned = false;
    for (int i = 0; i < lines.size(); i++) {
      if (lines.get(i).isBlank() || lines.get(i).stripLeading().startsWith("#")) {
        continue;
      }
      try {
        List<String> words = Words.split(lines.get(i));
        if (!versioned && !words.equals(FORMAT)) {
          throw new NinepException(
              "expected \"format 1\", the only format that this version reads");
        } else if (versioned && (words.size() != 3 || !words.get(0).equals("user"))) {
          throw new NinepException("expected user NAME SECRET");
        } else if (versioned) {
          users.put(checkName(words.get(1)), parser.parse(words.get(2)));
        }
        versioned = true;
      } catch (NinepException e) {
        throw new NinepException(file + ":" + (i + 1) + ": " + e.getMessage());
      }
    }
    return users;
  }

  /** Adds a user, or gives one another secret. */
  public synchronized void put(String name, T secret) throws NinepException {
    Map<String, T> users = readToChange();
    users.put(checkName(name), secret);
    write(users);
  }

  /** Removes a user, or throws if there is none of that name. */
  public synchronized void remove(String name) throws NinepException {
    Map<String, T> users = readToChange();
    if (users.remove(name) == null) {
      throw new NinepException("no user " + Printable.excerpt(name), NinepException.ENOENT);
    }
    write(users);
  }

  private Map<String, T> readToChange() throws NinepException {
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      throw new NinepException(file + ": not a regular file, so change the users at their source");
    }
    return read();
  }

  private static String checkName(String name) throws NinepException {
    if (name.isEmpty()
        || name.length() > 255
        || name.equals(User.NONE.name())
        || name.chars().anyMatch(Character::isISOControl)) {
      throw new NinepException("bad user name " + Printable.excerpt(name));
    }
    return name;
  }

  private void write(Map<String, T> users) throws NinepException {
    StringBuilder text = new StringBuilder(Words.join(FORMAT)).append('\n');
    users.forEach(
        (name, secret) ->
            text.append(Words.join(List.of("user", name, secret.toString()))).append('\n'));
    if (text.toString().getBytes(UTF_8).length > limit.bytes()) {
      throw NinepException.overLimit("bytes of users (" + limit.name() + ")", limit.bytes());
    }
    try {
      Path target = Files.exists(file) ? file.toRealPath() : file; // A symbolic link stays one.
      Path folder = requireNonNull(target.getParent());
      Path draft = Files.createTempFile(folder, ".users", ""); // Only its owner can read it.
      try {
        Files.writeString(draft, text, StandardOpenOption.WRITE, StandardOpenOption.SYNC);
        Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(draft);
      }
      try (FileChannel entries = FileChannel.open(folder)) {
        entries.force(true);
      }
    } catch (IOException e) {
      throw Failures.about(file, e);
    }
  }
}
