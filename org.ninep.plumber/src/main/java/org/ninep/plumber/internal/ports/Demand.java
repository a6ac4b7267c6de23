package org.ninep.plumber.internal.ports;

/**
 * A reader's request for what comes next. It is answered once, under the budget's monitor, so its
 * methods must not block. They return false if it was withdrawn; then nothing is consumed.
 */
public interface Demand {
  /** Returns the most bytes that it takes. */
  int count();

  /** Takes a message, or the next part of one. Others share the bytes. */
  boolean accept(byte[] bytes);

  /** Learns that the next messages were lost. */
  boolean lose(long messages);
}
