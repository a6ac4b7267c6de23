package org.ninep.plumber.internal.message;

import org.ninep.protocol.NinepException;

/** Finds where a packed message ends, from as much of it as has arrived. For one thread. */
public final class Header {
  private static final int LINES = 6;

  /** Where each line that has been seen ends. */
  private final int[] ends = new int[LINES];

  private int lines;
  private int scanned;
  private int ndata;

  /**
   * Looks at the bytes that it has not yet seen, and returns whether the header is whole.
   *
   * @throws NinepException if {@code ndata} is not a count
   */
  public boolean scan(byte[] bytes, int size) throws NinepException {
    if (lines == LINES) {
      return true;
    }
    while (scanned < size && lines < LINES) {
      int at = scanned;
      while (at < size && bytes[at] != '\n') {
        at++;
      }
      if (at < size) {
        ends[lines++] = at++;
      }
      scanned = at;
    }
    if (lines == LINES) {
      ndata = count(line(Text.of(bytes), LINES - 1));
    }
    return lines == LINES;
  }

  /** Returns the length of the header, or of the part that has been seen. */
  public int length() {
    return scanned;
  }

  /** Returns the length of the data; zero until the header is whole. */
  public int ndata() {
    return ndata;
  }

  /** Returns the length of the whole message, once the header is whole. */
  public long total() {
    return (long) scanned + ndata;
  }

  /** Returns the error for a message whose size is not what its header says. */
  public NinepException mismatch(long size) {
    return new NinepException(
        "bad plumb message: ndata is " + ndata + ", but " + (size - scanned) + " bytes follow");
  }

  Text line(Text message, int index) {
    return message.slice(index == 0 ? 0 : ends[index - 1] + 1, ends[index]);
  }

  /** An empty line is a missing field, and some versions of wc(1) pad their counts. */
  private static int count(Text line) throws NinepException {
    int at = 0;
    int end = line.length();
    while (at < end && line.at(at) == ' ') {
      at++;
    }
    while (at < end && line.at(end - 1) == ' ') {
      end--;
    }
    long count = 0;
    for (; at < end; at++) {
      int digit = line.at(at) - '0';
      if (digit < 0 || digit > 9) {
        throw new NinepException("bad plumb message: ndata is not a count: " + line.excerpt());
      }
      count = Math.min(10 * count + digit, Integer.MAX_VALUE);
    }
    return (int) count;
  }
}
