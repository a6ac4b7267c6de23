package org.ninep.plumber.internal.rules;

import java.util.List;

/** The action that a rule set takes when its port has no reader. */
public record RuleCommand(Kind kind, List<Template> words) {
  /** The action's verb. */
  public enum Kind {
    /** Starts a command, and drops the message. */
    START,
    /** Starts a command, and holds the message until the port is opened. */
    CLIENT,
    /** Starts a command in a terminal, and drops the message. */
    WINDOW,
    /** Opens a file in the user's editor, at the message's address. */
    EDIT
  }
}
