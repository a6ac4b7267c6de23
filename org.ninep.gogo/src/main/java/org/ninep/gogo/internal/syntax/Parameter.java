package org.ninep.gogo.internal.syntax;

/** Something that a command line may give. Each is known by its identity. */
public sealed interface Parameter permits Option, Operand {
  /** Returns what stands for its value in the help, such as {@code FILE}; empty for a flag. */
  String label();

  /** Returns a sentence or two for the help. */
  String description();

  /** Returns whether a shell should offer the host's files for it, which its label tells. */
  default boolean namesFile() {
    return label().equals("FILE") || label().equals("DIR") || label().equals("DATA");
  }
}
