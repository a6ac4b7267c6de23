package org.ninep.protocol.support;

import java.util.function.LongSupplier;
import org.ninep.protocol.NinepException;

/**
 * Checks the values of one configuration.
 *
 * @param pid the configuration's name, for errors
 */
public record Keys(String pid) {
  /** Returns a count or size that is at least 1, and fits an int. */
  public int count(String key, LongSupplier configured) throws NinepException {
    return (int) number(key, configured, 1, Integer.MAX_VALUE);
  }

  /** Returns a number. Declarative Services converts text on demand, and its error names no key. */
  public long number(String key, LongSupplier configured, long least, long most)
      throws NinepException {
    String found;
    try {
      long value = configured.getAsLong();
      if (value >= least && value <= most) {
        return value;
      }
      found = ", not " + value;
    } catch (RuntimeException notANumber) {
      found = "";
    }
    String range =
        most == Long.MAX_VALUE ? "of at least " + least : "from " + least + " to " + most;
    throw bad(key, "must be a whole number " + range + found);
  }

  /**
   * Returns the error for a bad value, as {@code PLACE: KEY PROBLEM}. The place is the file and
   * line that set the key if the launcher knows them, and otherwise the configuration's name.
   */
  public NinepException bad(String key, String problem) {
    return new NinepException(
        System.getProperty(placeProperty(key), pid) + ": " + key + " " + problem);
  }

  /** Returns the name of the Java property in which the launcher notes where a key was set. */
  public String placeProperty(String key) {
    return "ninep.place." + pid + "/" + key;
  }
}
