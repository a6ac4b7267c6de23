package org.ninep.plumber.internal.message;

import java.util.Locale;

/** The parts of a message, in the order of the wire form. */
public enum Field {
  SRC,
  DST,
  WDIR,
  TYPE,
  ATTR,
  DATA;

  /** Returns the name that rules use. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
