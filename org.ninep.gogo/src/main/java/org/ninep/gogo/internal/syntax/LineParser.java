package org.ninep.gogo.internal.syntax;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ninep.gogo.internal.syntax.Operand.Kind;
import org.ninep.protocol.support.Printable;

/**
 * Reads one command line, a word at a time, on one thread.
 *
 * <p>Options come first, as in Plan 9. A later word that starts with a dash is text, so that {@code
 * offset -5} works. But one of the command's own options there is a mistake that must not pass for
 * data, so it is refused, unless it is a pair's value. After {@code --} no word is an option or is
 * split at {@code =}.
 */
public final class LineParser {
  private final Syntax command;
  private final Arguments given = new Arguments();
  private final List<String> words = new ArrayList<>();

  /** The command's syntax, and then its verb's. */
  private Syntax syntax;

  private @Nullable Option awaitingValue;
  private @Nullable String attribute;
  private boolean pastOptions;

  /** Starts before the first argument. */
  public LineParser(Syntax command) {
    this.command = command;
    this.syntax = command;
  }

  /** Returns attribute, value, attribute, value, from words that are pairs and nothing else. */
  public static List<String> pairs(List<String> words) throws UsageException {
    Operand pairs = Operand.pairs("").optional();
    LineParser parser = new LineParser(new Syntax("", "").with(pairs));
    for (String word : words) {
      parser.takeOperand(word);
    }
    return parser.finish().values(pairs);
  }

  /** Takes the next word. */
  public void accept(String word) throws UsageException {
    Operand tail = operand(Kind.COMMAND);
    if (given.has(Option.HELP)) {
      return; // Whoever asks for help gets it, whatever follows.
    } else if (awaitingValue != null) {
      given.add(awaitingValue, word);
      awaitingValue = null;
    } else if (given.endedOptions() && tail != null) {
      given.add(tail, word);
    } else if (given.endedOptions()) {
      takeOperand(word);
    } else if (word.equals("--") && (attribute == null || tail != null)) {
      given.endOptions();
    } else if (!pastOptions && looksLikeOption(word)) {
      takeOptions(word);
    } else if (attribute == null && looksLikeOption(word) && isOption(word)) {
      throw new UsageException(
          Printable.excerpt(word)
              + " comes after an argument; put options first"
              + (tail == null ? ", or put -- before it if it is text" : ""));
    } else {
      takeOperand(word);
    }
  }

  /** Returns what the next word would be, unless it is an option; null for a verb or nothing. */
  public @Nullable Parameter expected() {
    if (awaitingValue != null) {
      return awaitingValue;
    } else if (given.endedOptions() && operand(Kind.COMMAND) != null) {
      return operand(Kind.COMMAND);
    }
    int index = 0;
    for (Operand operand : syntax.operands()) {
      if (operand.kind() != Kind.WORD || index++ == words.size()) {
        return operand;
      }
    }
    return null;
  }

  /** Returns the verbs of which the next word would be one; none if it would be anything else. */
  public List<String> verbs() {
    return awaitingValue != null ? List.of() : syntax.verbs().stream().map(Syntax::name).toList();
  }

  /** Returns the attribute whose value the next word would be, if any. */
  public @Nullable String attribute() {
    return attribute;
  }

  /** Returns the options and the verb so far. */
  public Arguments partial() {
    return given;
  }

  /** Checks that nothing is missing, and returns what was given. */
  Arguments finish() throws UsageException {
    if (given.has(Option.HELP)) {
      return given;
    } else if (awaitingValue != null) {
      throw new UsageException(awaitingValue.name() + " needs " + awaitingValue.label());
    } else if (!syntax.verbs().isEmpty()) {
      throw new UsageException("expected one of " + String.join(", ", verbs()));
    } else if (operand(Kind.COMMAND) != null && !given.endedOptions()) {
      throw new UsageException("put -- before the command to run");
    } else if (attribute != null) {
      throw new UsageException(
          "no value for the attribute "
              + Printable.excerpt(attribute)
              + (attribute.indexOf('=') >= 0 ? "; after --, a word is not split at =" : ""));
    }
    assignWords();
    return given;
  }

  private void assignWords() throws UsageException {
    int spare = words.size();
    for (Operand operand : syntax.operands()) {
      spare -= operand.required() && takesWords(operand) ? 1 : 0;
    }
    int at = 0;
    for (Operand operand : syntax.operands()) {
      if (takesWords(operand)) {
        int room = operand.kind() == Kind.WORDS ? spare : operand.required() ? 0 : 1;
        int extra = Math.max(0, Math.min(spare, room));
        spare -= extra;
        int end = Math.min(words.size(), at + extra + (operand.required() ? 1 : 0));
        while (at < end) {
          given.add(operand, words.get(at++));
        }
      }
      if (operand.required() && !given.has(operand)) {
        throw new UsageException(operand.label() + " is missing");
      }
    }
    if (at < words.size()) {
      throw new UsageException("unexpected argument " + Printable.excerpt(words.get(at)));
    }
  }

  private static boolean takesWords(Operand operand) {
    return operand.kind() == Kind.WORD || operand.kind() == Kind.WORDS;
  }

  private void takeOperand(String word) throws UsageException {
    if (!syntax.verbs().isEmpty()) {
      takeVerb(word);
      return;
    }
    pastOptions = true;
    Operand pairs = operand(Kind.PAIRS);
    int equals = word.indexOf('=');
    if (pairs == null || words.size() < syntax.operands().indexOf(pairs)) {
      words.add(word);
    } else if (attribute != null) {
      given.add(pairs, attribute);
      given.add(pairs, word);
      attribute = null;
    } else if (given.endedOptions() || equals < 0) {
      attribute = word;
    } else if (equals == 0) {
      throw new UsageException("no attribute before the = of " + Printable.excerpt(word));
    } else {
      given.add(pairs, word.substring(0, equals));
      given.add(pairs, word.substring(equals + 1));
    }
  }

  private void takeVerb(String word) throws UsageException {
    for (Syntax verb : syntax.verbs()) {
      if (verb.name().equals(word)) {
        syntax = verb;
        given.choose(word);
        return;
      }
    }
    throw new UsageException(
        "expected one of " + String.join(", ", verbs()) + ", not " + Printable.excerpt(word));
  }

  /** Takes {@code --name}, {@code --name=value}, or letters such as {@code -nv} and {@code -c5}. */
  private void takeOptions(String word) throws UsageException {
    if (word.startsWith("--")) {
      String name = longName(word);
      take(known(name), word.substring(name.length()));
      return;
    } else if (word.equals("-help")) {
      take(Option.HELP, "");
      return;
    } else if (word.length() > 2 && syntax.option("-" + longName(word)) != null) {
      throw new UsageException(
          "unknown option " + Printable.excerpt(word) + "; did you mean -" + longName(word) + "?");
    }
    for (int at = 1; at < word.length(); at++) {
      Option option = known("-" + word.charAt(at));
      String rest = word.substring(at + 1);
      if (option.takesValue() || rest.startsWith("=")) {
        take(option, rest);
        return;
      }
      take(option, "");
    }
  }

  /** Takes an option, and what is attached to it: nothing, a value, or {@code =} and a value. */
  private void take(Option option, String attached) throws UsageException {
    if (option.takesValue() && attached.isEmpty()) {
      awaitingValue = option;
    } else if (option.takesValue()) {
      given.add(option, attached.substring(attached.startsWith("=") ? 1 : 0));
    } else if (attached.isEmpty() || attached.equalsIgnoreCase("=true")) {
      given.add(option, "");
    } else if (!attached.equalsIgnoreCase("=false")) {
      throw new UsageException(option.name() + " takes no value");
    }
  }

  private Option known(String name) throws UsageException {
    Option option = syntax.option(name);
    if (option != null) {
      return option;
    } else if (command.option(name) != null) {
      throw new UsageException("put " + name + " before " + syntax.name());
    }
    throw new UsageException(
        "unknown option " + Printable.excerpt(name) + Spelling.hint(name, syntax.spellings()));
  }

  /** Returns whether a word would have been taken for options, or is a long one misspelt. */
  private boolean isOption(String word) {
    if (word.startsWith("--")) {
      return Spelling.nearest(longName(word), command.spellings()) != null;
    }
    for (int at = 1; at < word.length(); at++) {
      String name = "-" + word.charAt(at);
      Option option = syntax.option(name) != null ? syntax.option(name) : command.option(name);
      if (option == null || option.takesValue()) {
        return option != null;
      }
    }
    return true;
  }

  private static String longName(String word) {
    int equals = word.indexOf('=');
    return equals < 0 ? word : word.substring(0, equals);
  }

  /** A number such as -5 or -.5 does not. */
  private static boolean looksLikeOption(String word) {
    int first = word.startsWith("-.") && word.length() > 2 ? 2 : 1;
    return word.length() > 1 && word.charAt(0) == '-' && !Character.isDigit(word.charAt(first));
  }

  private @Nullable Operand operand(Kind kind) {
    for (Operand operand : syntax.operands()) {
      if (operand.kind() == kind) {
        return operand;
      }
    }
    return null;
  }
}
