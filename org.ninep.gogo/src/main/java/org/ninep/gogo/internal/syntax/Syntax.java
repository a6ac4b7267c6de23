package org.ninep.gogo.internal.syntax;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The definition of a command line. One thread builds it, and it is not changed afterwards.
 *
 * <pre>{@code
 * Arguments given = new Syntax("rules", "Load rules.").with(APPEND, FILE).parse(words);
 * if (given.has(APPEND)) ...
 * }</pre>
 */
public final class Syntax {
  private final String name;
  private final String summary;
  private final List<String> paragraphs = new ArrayList<>();
  private final List<Option> options = new ArrayList<>();
  private final List<Operand> operands = new ArrayList<>();
  private final List<Syntax> verbs = new ArrayList<>();
  private final List<OptionGroup> groups = new ArrayList<>();

  /**
   * Options that several commands share, which the manual page describes once.
   *
   * @param title their heading
   */
  public record OptionGroup(String title, List<Option> options) {}

  /** Starts a definition, with what the command does in one short sentence. */
  public Syntax(String name, String summary) {
    this.name = name;
    this.summary = summary;
  }

  /** Adds a paragraph to the help. */
  public Syntax explain(String paragraph) {
    paragraphs.add(paragraph);
    return this;
  }

  /** Adds options, and operands in their order. */
  public Syntax with(Parameter... parameters) {
    for (Parameter parameter : parameters) {
      if (parameter instanceof Option option) {
        options.add(option);
      } else {
        operands.add((Operand) parameter);
      }
    }
    return this;
  }

  /** Adds shared options. */
  public Syntax with(OptionGroup group) {
    groups.add(group);
    return this;
  }

  /** Adds a word that may follow the options, and has options and operands of its own. */
  public Syntax verb(Syntax verb) {
    verbs.add(verb);
    return this;
  }

  /** Parses a whole line. If it has {@link Option#HELP}, its operands may be missing. */
  public Arguments parse(List<String> words) throws UsageException {
    LineParser parser = new LineParser(this);
    for (String word : words) {
      parser.accept(word);
    }
    return parser.finish();
  }

  /** Returns the help, in whole lines, for the command as it is typed after {@code prefix}. */
  public String help(String prefix) {
    return HelpText.of(prefix, this);
  }

  /** Returns the command's name. */
  public String name() {
    return name;
  }

  /** Returns what the command does. */
  public String summary() {
    return summary;
  }

  /** Returns every option, the shared ones and {@link Option#HELP} too. */
  public List<Option> allOptions() {
    List<Option> all = new ArrayList<>(options);
    for (OptionGroup group : groups) {
      all.addAll(group.options());
    }
    all.add(Option.HELP);
    return all;
  }

  /** Returns the verbs, if the command has any. */
  public List<Syntax> verbs() {
    return Collections.unmodifiableList(verbs);
  }

  @Nullable Option option(String spelling) {
    for (Option option : allOptions()) {
      if (option.names().contains(spelling)) {
        return option;
      }
    }
    return null;
  }

  List<String> spellings() {
    return allOptions().stream().flatMap(option -> option.names().stream()).toList();
  }

  List<String> paragraphs() {
    return paragraphs;
  }

  List<Operand> operands() {
    return operands;
  }

  List<OptionGroup> groups() {
    return groups;
  }

  /** Returns the operands and the options that are this command's alone. */
  List<Parameter> ownParameters() {
    List<Parameter> own = new ArrayList<>(operands);
    own.addAll(options);
    return own;
  }

  /** Returns the forms of the command: one, or one for each verb. */
  List<String> synopses() {
    StringBuilder line = new StringBuilder(name);
    for (Option option : options.size() > 6 ? List.<Option>of() : options) {
      line.append(" [").append((option.names().get(0) + " " + option.label()).strip()).append(']');
    }
    line.append(groups.isEmpty() && options.size() <= 6 ? "" : " [OPTION]...");
    operands.forEach(operand -> line.append(' ').append(operand.synopsis()));
    return verbs.isEmpty()
        ? List.of(line.toString())
        : verbs.stream().map(verb -> name + " [OPTION]... " + verb.synopses().get(0)).toList();
  }
}
