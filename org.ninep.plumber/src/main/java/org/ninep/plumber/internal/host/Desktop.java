package org.ninep.plumber.internal.host;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ninep.plumber.internal.host.Launch.Mode;

/**
 * The programs that the server's environment offers: its path, its terminals and its opener. Its
 * methods look at files, so they may block.
 *
 * @param mac whether this is macOS
 */
public record Desktop(Map<String, String> environment, boolean mac) {
  /** Terminals, best first, each with the word after which a command's own words follow. */
  private static final List<List<String>> TERMINALS =
      List.of(
          List.of("xdg-terminal-exec"),
          List.of("x-terminal-emulator", "-e"),
          List.of("gnome-terminal", "--"),
          List.of("ptyxis", "--"),
          List.of("konsole", "-e"),
          List.of("xfce4-terminal", "-x"),
          List.of("mate-terminal", "-x"),
          List.of("terminator", "-x"),
          List.of("alacritty", "-e"),
          List.of("kitty", "-e"),
          List.of("foot", "-e"),
          List.of("xterm", "-e"));

  /** Returns this process's own. */
  public static Desktop ofHost() {
    return new Desktop(System.getenv(), System.getProperty("os.name", "").startsWith("Mac"));
  }

  static boolean isOpener(String program) {
    return program.equals("xdg-open") || program.equals("open");
  }

  /**
   * Returns the ways to run a command in a terminal, best first: perhaps one that needs tmux, then
   * perhaps one that does not. The command has at least two words, so that no shell is given it.
   */
  List<Launch> inTerminal(List<String> command, String directory) {
    List<Launch> ways = new ArrayList<>();
    if (find("tmux") != null) {
      // tmux expands # in a directory, and ends its own command at a word's final semicolon.
      Stream<String> options =
          directory.startsWith("/") ? Stream.of("-c", directory.replace("#", "##")) : Stream.of();
      Stream<String> words =
          Stream.of(Stream.of("tmux", "new-window"), options, Stream.of("--"), command.stream())
              .flatMap(part -> part)
              .map(
                  word -> word.endsWith(";") ? word.substring(0, word.length() - 1) + "\\;" : word);
      ways.add(Launch.of(Mode.TMUX, words.toList(), ""));
    }
    List<String> terminal = terminal();
    if (!terminal.isEmpty()) {
      ways.add(Launch.of(Mode.START, concat(terminal, command), ""));
    }
    return ways;
  }

  /** Returns the way to leave a text file to the desktop. */
  Launch opener(String file) {
    return Launch.of(
        Mode.START,
        mac ? List.of("open", "-t", file) : List.of("xdg-open", file),
        "set $EDITOR for the server, and for an editor that needs a terminal run tmux or set $TERMINAL");
  }

  boolean hasDisplay() {
    return mac || !variable("DISPLAY").isEmpty() || !variable("WAYLAND_DISPLAY").isEmpty();
  }

  String variable(String name) {
    return environment.getOrDefault(name, "");
  }

  /** Returns the file that a program's name means, if it can be run. */
  @Nullable Path find(String program) {
    String folders = program.contains("/") ? "." : variable("PATH");
    for (String folder : folders.split(":", -1)) {
      try {
        Path file = Path.of(folder).resolve(program).toAbsolutePath().normalize();
        if (!folder.isEmpty() && Files.isRegularFile(file) && Files.isExecutable(file)) {
          return file;
        }
      } catch (InvalidPathException e) {
        return null;
      }
    }
    return null;
  }

  /** Returns the name of the file at the end of a program's symbolic links. */
  String realName(String program) {
    Path file = find(program);
    try {
      return baseName(file == null ? program : file.toRealPath().toString());
    } catch (IOException e) {
      return baseName(program);
    }
  }

  /** Splits a setting such as {@code code --wait} as a shell would, but expands only {@code ~/}. */
  List<String> words(String setting) {
    if (setting.contains("/") && find(setting) != null) {
      return List.of(setting);
    }
    List<String> words = new ArrayList<>();
    StringBuilder word = null;
    char quote = 0;
    for (int at = 0; at <= setting.length(); at++) {
      char c = at < setting.length() ? setting.charAt(at) : ' ';
      if (at == setting.length() || (quote == 0 && Character.isWhitespace(c))) {
        if (word != null) {
          words.add(word.toString());
        }
        word = null;
      } else if (word == null && setting.startsWith("~/", at)) {
        word = new StringBuilder(variable("HOME"));
      } else {
        word = word == null ? new StringBuilder() : word;
        if (c == quote || (quote == 0 && (c == '"' || c == '\''))) {
          quote = quote == 0 ? c : 0;
        } else {
          boolean escapes = c == '\\' && quote != '\'' && at + 1 < setting.length();
          word.append(escapes ? setting.charAt(++at) : c);
        }
      }
    }
    return words;
  }

  static String baseName(String program) {
    return program.substring(program.lastIndexOf('/') + 1);
  }

  static List<String> concat(List<String> first, List<String> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  private List<String> terminal() {
    List<String> chosen = words(variable("TERMINAL"));
    if (!chosen.isEmpty() && find(chosen.get(0)) != null) {
      for (List<String> known : TERMINALS) {
        if (known.get(0).equals(baseName(chosen.get(0)))) {
          return concat(chosen, known.subList(1, known.size()));
        }
      }
      return concat(chosen, List.of("-e"));
    }
    return TERMINALS.stream()
        .filter(known -> hasDisplay() && find(known.get(0)) != null)
        .findFirst()
        .orElse(List.of());
  }
}
