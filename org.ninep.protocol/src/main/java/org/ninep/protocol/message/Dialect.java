package org.ninep.protocol.message;

import java.util.Optional;

/** The versions of the protocol that are spoken. */
public enum Dialect {
  /** intro(5) as it stands. */
  PLAN9("9P2000"),

  /** Adds an errno to errors and numbers to owners, for Unix kernels. */
  UNIX("9P2000.u"),

  /** Has Linux's own calls in place of open, create, stat and wstat, and errors with no text. */
  LINUX("9P2000.L");

  private final String version;

  Dialect(String version) {
    this.version = version;
  }

  /** Returns the dialect to answer a Tversion with, or nothing for another protocol. */
  public static Optional<Dialect> answering(String asked) {
    if (asked.equals(UNIX.version)) {
      return Optional.of(UNIX);
    } else if (asked.equals(LINUX.version)) {
      return Optional.of(LINUX);
    }
    return asked.equals(PLAN9.version) || asked.startsWith("9P2000.")
        ? Optional.of(PLAN9)
        : Optional.empty();
  }

  /** Returns whether users have numbers as well as names. */
  public boolean hasNumbers() {
    return this != PLAN9;
  }

  /** Returns its name in Tversion and Rversion. */
  public String version() {
    return version;
  }
}
