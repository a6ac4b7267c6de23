package org.ninep.plumber.internal.parser;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.ninep.plumber.internal.message.Text;
import org.ninep.plumber.internal.rules.Rules;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;

/**
 * Where rules are found on this machine.
 *
 * @param directory the plumber's working directory
 * @param home the user's home directory
 * @param plan9 the root of plan9port, if the environment names one
 * @param mac whether this is macOS
 */
public record Library(Path directory, Path home, @Nullable Path plan9, boolean mac) {
  /** What the rules are called that serve when the user has none. */
  public static final String DEFAULT_NAME = builtInName("basic");

  private static final String BUILT_IN = "built-in ";
  private static final List<String> BUILT_IN_FILES =
      List.of("basic", "fileaddr", "initial.plumbing");

  /** Where Plan 9 and plan9port keep the files that rules include. */
  private static final List<String> STOCK_FOLDERS =
      List.of("/sys/lib/plumb/", "/usr/local/plan9/plumb/");

  /** Returns what the environment says. */
  public static Library ofHost() {
    Map<String, String> environment = System.getenv();
    String plan9 = environment.getOrDefault("PLAN9", "");
    return new Library(
        Path.of("").toAbsolutePath(),
        Path.of(environment.getOrDefault("HOME", System.getProperty("user.home", "/"))),
        plan9.isEmpty() ? null : Path.of(plan9),
        System.getProperty("os.name", "").startsWith("Mac"));
  }

  /** Returns no rules, and {@code $plan9} as get9root(3) gives it. */
  public Rules noRules(String source) {
    return Rules.none(source, plan9 == null ? "/usr/local/plan9" : plan9.toString());
  }

  /** Returns the files that hold the rules if none is named, best first. */
  public List<Path> defaultFiles() {
    Path own = home.resolve("lib/plumbing");
    return plan9 == null ? List.of(own) : List.of(own, plan9.resolve("plumb/initial.plumbing"));
  }

  /** Returns a path that a user gave, made absolute. */
  public Path resolve(String name) throws NinepException {
    try {
      return directory.resolve(name);
    } catch (InvalidPathException e) {
      throw new NinepException("bad file name " + Printable.excerpt(name) + ": " + e.getReason());
    }
  }

  /** Returns whether a file of rules is built in or is plan9port's, and so not the user's work. */
  public boolean isStock(String file) {
    return isBuiltIn(file) || (plan9 != null && file.startsWith(plan9.resolve("plumb") + "/"));
  }

  /** Returns the built-in file that stands in for an include which was not found. */
  static String stockName(String name) {
    for (String folder : STOCK_FOLDERS) {
      if (name.startsWith(folder)) {
        return name.substring(folder.length());
      }
    }
    return name;
  }

  /** Returns the files that an include may mean, best first. */
  List<Path> candidates(String name) throws NinepException {
    boolean exact = name.startsWith("/") || name.startsWith("./") || name.startsWith("../");
    return exact || plan9 == null
        ? List.of(resolve(name))
        : List.of(resolve(name), plan9.resolve("plumb").resolve(name));
  }

  static String builtInName(String name) {
    return BUILT_IN + name;
  }

  static boolean isBuiltIn(String file) {
    return file.startsWith(BUILT_IN);
  }

  byte[] defaults(Map<String, Text> variables) {
    return requireNonNull(builtIn("basic", variables));
  }

  /** Returns a built-in file, with its commands chosen for this system and for these variables. */
  byte @Nullable [] builtIn(String name, Map<String, Text> variables) {
    if (!BUILT_IN_FILES.contains(name)) {
      return null;
    }
    String open = mac ? "open" : "xdg-open";
    try (InputStream in = requireNonNull(Library.class.getResourceAsStream(name))) {
      return new String(in.readAllBytes(), UTF_8)
          .replace("@BROWSE@", "start " + (variables.containsKey("browser") ? "$browser" : open))
          .replace("@VIEW@", "start " + (variables.containsKey("viewer") ? "$viewer" : open))
          .getBytes(UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
