package org.ninep.gogo.internal.syntax;

import java.io.IOException;

/** Says that a command line makes no sense, and why. */
public final class UsageException extends IOException {
  /** Takes one line for the user. */
  public UsageException(String text) {
    super(text);
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }
}
