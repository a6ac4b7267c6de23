package org.ninep.launch;

/** A reason not to start, as one line for the user. */
final class StartFailure extends Exception {
  private static final long serialVersionUID = 1;

  StartFailure(String line) {
    super(line);
  }
}
