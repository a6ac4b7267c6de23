package org.ninep.plumber.internal.host;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.ninep.plumber.internal.host.Launch.Mode;
import org.ninep.plumber.internal.message.Attributes;
import org.ninep.plumber.internal.message.Draft;
import org.ninep.plumber.internal.message.Field;
import org.ninep.plumber.internal.message.Text;
import org.ninep.plumber.internal.rules.RuleCommand;
import org.ninep.protocol.NinepException;

/**
 * Turns a rule's action into command lines. It starts nothing, but looks at files and may block.
 */
public final class LaunchPlanner {
  private static final Text ADDR = Text.of("addr");

  private final Desktop desktop;
  private final Draft message;
  private final Map<String, Text> variables;

  public LaunchPlanner(Desktop desktop, Draft message, Map<String, Text> variables) {
    this.desktop = desktop;
    this.message = message;
    this.variables = variables;
  }

  /** Returns the ways to carry out an action, best first. All but the last need tmux. */
  public List<Launch> ways(RuleCommand.Kind kind, List<Text> words) throws NinepException {
    return switch (kind) {
      case START -> List.of(new Launch(Mode.START, words, ""));
      case CLIENT -> List.of(new Launch(Mode.CLIENT, words, ""));
      case WINDOW -> inTerminal(strings(words));
      case EDIT -> edit(strings(words).get(0));
    };
  }

  /** Returns the error for an action none of whose ways has worked. */
  public static NinepException noTerminal() {
    return new NinepException(
        "the rule's command needs a terminal; run tmux, or set $TERMINAL for the server",
        NinepException.EIO);
  }

  private List<Launch> edit(String name) throws NinepException {
    String file = name.startsWith("/") ? name : wdir() + "/" + name;
    if (!name.startsWith("/") && !wdir().startsWith("/")) {
      throw new NinepException("cannot edit " + Text.of(name).excerpt() + ": wdir is not absolute");
    }
    Text chosen = variables.getOrDefault("editor", Text.EMPTY);
    if (!chosen.isEmpty()) {
      List<Launch> ways = open(desktop.words(chosen.toString()), file);
      return ways != null ? ways : List.of(new Launch(Mode.CLIENT, List.of(chosen), ""));
    }
    List<Launch> ways = new ArrayList<>();
    for (String variable : List.of("VISUAL", "EDITOR")) {
      List<String> command = desktop.words(desktop.variable(variable));
      List<Launch> its =
          command.isEmpty() || desktop.find(command.get(0)) == null ? null : open(command, file);
      for (Launch way : its == null ? List.<Launch>of() : its) {
        if (way.mode() != Mode.TMUX) {
          ways.add(way);
          return ways;
        } else if (ways.isEmpty()) {
          ways.add(way);
        }
      }
    }
    ways.add(desktop.opener(file));
    return ways;
  }

  /** Returns the ways to open a file in an editor; null if it is not a known one. */
  private @Nullable List<Launch> open(List<String> command, String file) throws NinepException {
    EditorEntry editor = command.isEmpty() ? null : recognize(command);
    if (editor == null) {
      return null;
    } else if (editor.kind() == EditorEntry.Kind.CLIENT) {
      return List.of(Launch.of(Mode.CLIENT, command, ""));
    }
    Text address = Attributes.lookup(message.get(Field.ATTR), ADDR);
    Position position = Position.of(address == null ? "" : address.toString(), file);
    List<String> words = Desktop.concat(command, editor.arguments(file, position));
    // Debian's Emacs for terminals is installed under the same name as the other.
    boolean terminal =
        editor.kind() == EditorEntry.Kind.TERMINAL
            || (editor.kind() == EditorEntry.Kind.EITHER
                && (!desktop.hasDisplay() || desktop.realName(command.get(0)).contains("-nox")));
    return terminal ? inTerminal(words) : List.of(Launch.of(Mode.START, words, ""));
  }

  /**
   * Knows {@code editor} by what it links to, and {@code vim.basic} or {@code emacs-29} by its
   * stem.
   */
  private @Nullable EditorEntry recognize(List<String> command) throws NinepException {
    String typed = Desktop.baseName(command.get(0));
    String real = desktop.realName(command.get(0));
    for (String name : List.of(typed, stem(typed), real, stem(real))) {
      EditorEntry editor = EditorEntry.named(name, command.subList(1, command.size()), variables);
      if (editor != null) {
        return editor;
      }
    }
    return null;
  }

  private static String stem(String name) {
    return name.replaceFirst("(-?[0-9]|\\.).*", "");
  }

  /** The terminal may have another path, and could not say that the program is missing. */
  private List<Launch> inTerminal(List<String> command) throws NinepException {
    Path program = desktop.find(command.get(0));
    if (program == null) {
      throw new NinepException(
          "cannot start " + Text.of(command.get(0)).excerpt() + ": it is not on the server's $PATH",
          NinepException.EIO);
    }
    List<String> words = new ArrayList<>(command);
    words.set(0, program.toString());
    if (words.size() == 1) {
      // tmux and xterm give a command of one word to a shell.
      words.add(0, "env");
    }
    return desktop.inTerminal(words, wdir());
  }

  private String wdir() {
    return message.get(Field.WDIR).toString();
  }

  private static List<String> strings(List<Text> words) throws NinepException {
    List<String> strings = new ArrayList<>();
    for (Text word : words) {
      if (!Text.of(word.toString()).equals(word)) {
        throw new NinepException(word.excerpt() + " is not UTF-8 text, so no command can take it");
      }
      strings.add(word.toString());
    }
    return strings;
  }
}
