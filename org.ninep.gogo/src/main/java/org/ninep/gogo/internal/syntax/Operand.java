package org.ninep.gogo.internal.syntax;

/** A place for the words that follow a command's options. */
public final class Operand implements Parameter {
  enum Kind {
    WORD,
    WORDS,
    PAIRS,
    COMMAND
  }

  private final Kind kind;
  private final boolean required;
  private final String label;
  private final String description;

  private Operand(Kind kind, boolean required, String label, String description) {
    this.kind = kind;
    this.required = required;
    this.label = label;
    this.description = description;
  }

  /** Returns a place for one word. */
  public static Operand word(String label, String description) {
    return new Operand(Kind.WORD, true, label, description);
  }

  /** Returns a place for one word or more. */
  public static Operand words(String label, String description) {
    return new Operand(Kind.WORDS, true, label, description);
  }

  /**
   * Returns a place for one pair or more, each {@code ATTR=VALUE} or {@code ATTR VALUE}. Only
   * required single words may come before it.
   */
  public static Operand pairs(String description) {
    return new Operand(Kind.PAIRS, true, "ATTR=VALUE", description);
  }

  /** Returns a place for another program's command line, which is all that follows {@code --}. */
  public static Operand command(String description) {
    return new Operand(Kind.COMMAND, true, "COMMAND", description);
  }

  /** Returns a copy that may be left out. */
  public Operand optional() {
    return new Operand(kind, false, label, description);
  }

  Kind kind() {
    return kind;
  }

  boolean required() {
    return required;
  }

  @Override
  public String label() {
    return label;
  }

  @Override
  public String description() {
    return description;
  }

  String synopsis() {
    String one = required ? label : "[" + label + "]";
    return kind == Kind.WORD ? one : kind == Kind.COMMAND ? "-- " + one + "..." : one + "...";
  }
}
