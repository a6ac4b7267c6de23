package org.ninep.plumber.internal.rules;

/** What a name is looked up as. */
public enum FileKind {
  /** Anything but a directory. */
  FILE("file"),
  /** A plain file that is no compiled program or library. */
  SOURCE("source file"),
  DIRECTORY("directory");

  private final String noun;

  FileKind(String noun) {
    this.noun = noun;
  }

  @Override
  public String toString() {
    return noun;
  }
}
