package org.ninep.gogo.internal.syntax;

import java.util.List;

/** An option, such as {@code -n} or {@code --address ADDRESS}. Any may be given more than once. */
public final class Option implements Parameter {
  /** The option that every command has. */
  public static final Option HELP = flag("-h --help", "Print this help.");

  private final List<String> names;
  private final String label;
  private final String description;

  private Option(String names, String label, String description) {
    this.names = List.of(names.split(" "));
    this.label = label;
    this.description = description;
  }

  /** Returns an option with no value. Spaces separate its names. */
  public static Option flag(String names, String description) {
    return new Option(names, "", description);
  }

  /** Returns an option with a value. Spaces separate its names. */
  public static Option valued(String names, String label, String description) {
    return new Option(names, label, description);
  }

  /** Returns its spellings, with their dashes. */
  public List<String> names() {
    return names;
  }

  /** Returns the spelling to use in a message. */
  public String name() {
    return names.get(names.size() - 1);
  }

  /** Returns whether a value follows it. */
  public boolean takesValue() {
    return !label.isEmpty();
  }

  @Override
  public String label() {
    return label;
  }

  @Override
  public String description() {
    return description;
  }
}
