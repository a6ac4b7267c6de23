package org.ninep.protocol.file;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.Stat;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.text.Words;
import org.ninep.protocol.tree.Handle;
import org.ninep.protocol.tree.Node;
import org.ninep.protocol.tree.Read;
import org.ninep.protocol.tree.Stats;
import org.ninep.protocol.tree.User;
import org.ninep.protocol.tree.Write;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * A file that takes commands: each write is one line of {@linkplain Words quoted words}, the first
 * of which is the verb.
 *
 * <pre>{@code
 * new ControlFile("ctl")
 *     .on("dim LAMP [PERCENT]", (user, words) -> lamps.dim(words))
 *     .onAsync("save NAME", (user, words) -> store.save(user.name(), words.get(0)));
 * }</pre>
 *
 * <p>An unknown verb or a wrong number of words is refused with the usage, and whatever a command
 * throws is the writer's error. A read lists the commands.
 */
public final class ControlFile implements Node {
  private final Stat stat;
  private final Map<String, Verb> verbs = new ConcurrentSkipListMap<>();
  private volatile @Nullable Command fallback;
  private volatile @Nullable Supplier<String> text;

  /** A command that is done when it returns. */
  @ConsumerType
  @FunctionalInterface
  public interface Command {
    /** Acts for the user who opened the file, on the words after the verb. */
    void run(User user, List<String> words) throws IOException;
  }

  /** A command that is done later. */
  @ConsumerType
  @FunctionalInterface
  public interface AsyncCommand {
    /** Starts to act on the words after the verb. The write is answered when the stage ends. */
    CompletionStage<?> start(User user, List<String> words) throws IOException;
  }

  private record Verb(String usage, int least, int most, AsyncCommand command) {}

  /** Makes a file for the server's own user alone. */
  public ControlFile(String name) {
    this(Stats.file(name, 0600));
  }

  /** Makes a file with any entry. */
  public ControlFile(Stat stat) {
    this.stat = stat;
  }

  /**
   * Adds a command, and returns this file.
   *
   * @param usage the verb and a name for each word, as in {@code set NAME [ATTR VALUE]...}: words
   *     from the first bracket on are optional, and {@code ...} allows any number more
   */
  public ControlFile on(String usage, Command command) {
    return onAsync(
        usage,
        (user, words) -> {
          command.run(user, words);
          return completedFuture(null);
        });
  }

  /** Like {@link #on}, for a command that returns before it is done. */
  public ControlFile onAsync(String usage, AsyncCommand command) {
    List<String> words = List.of(usage.strip().split(" +", -1));
    List<String> names = words.subList(1, words.size());
    long least = names.stream().takeWhile(name -> !name.matches("\\[.*|\\.\\.\\.")).count();
    int most = usage.contains("...") ? Integer.MAX_VALUE : names.size();
    if (verbs.putIfAbsent(words.get(0), new Verb(usage, (int) least, most, command)) != null) {
      throw new IllegalArgumentException("there is already a command called " + words.get(0));
    }
    return this;
  }

  /** Gives a command the lines that start with no known verb, whole, and returns this file. */
  public ControlFile otherwise(Command command) {
    fallback = command;
    return this;
  }

  /** Makes reads give a text, made afresh at offset 0, and returns this file. */
  public ControlFile reading(Supplier<String> contents) {
    text = contents;
    return this;
  }

  @Override
  public Stat stat() {
    return stat;
  }

  @Override
  public Handle open(User user, OpenMode mode) {
    Supplier<String> given = text;
    Handle snapshot = Handle.snapshot(given == null ? this::usages : given);
    return new Handle() {
      @Override
      public void read(Read request) throws IOException {
        snapshot.read(request);
      }

      @Override
      public void write(Write request) throws IOException {
        request.doneWhen(obey(user, words(WrittenText.of(request.data()).strip())));
      }
    };
  }

  private String usages() {
    return verbs.values().stream().map(verb -> verb.usage() + "\n").collect(joining());
  }

  /** A second line would otherwise pass for more arguments of the first. */
  private static List<String> words(String line) throws NinepException {
    boolean quoted = false;
    for (int i = 0; i < line.length(); i++) {
      quoted ^= line.charAt(i) == '\'';
      if (line.charAt(i) == '\n' && !quoted) {
        throw new NinepException(
            "more than one line in " + Printable.excerpt(line) + ": write each command by itself");
      }
    }
    return List.copyOf(Words.split(line));
  }

  private CompletionStage<?> obey(User user, List<String> words) throws IOException {
    if (words.isEmpty()) {
      return completedFuture(null);
    }
    Verb verb = verbs.get(words.get(0));
    if (verb == null) {
      Command other = fallback;
      if (other == null) {
        throw new NinepException(
            "unknown command %s; the commands are %s"
                .formatted(Printable.excerpt(words.get(0)), String.join(", ", verbs.keySet())));
      }
      other.run(user, words);
      return completedFuture(null);
    }
    List<String> arguments = words.subList(1, words.size());
    if (arguments.size() < verb.least() || arguments.size() > verb.most()) {
      throw new NinepException("usage: " + verb.usage());
    }
    return verb.command().start(user, arguments);
  }
}
