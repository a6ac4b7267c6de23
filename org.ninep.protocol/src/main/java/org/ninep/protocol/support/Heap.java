package org.ninep.protocol.support;

/** The sizes of objects, on a 64-bit JVM with compressed references. */
public final class Heap {
  private static final int STRING = 24 + 16;

  private Heap() {}

  /** Returns the bytes that a string takes: one for each character, or two beyond Latin-1. */
  public static long of(String text) {
    int bits = 0;
    for (int i = 0; i < text.length(); i++) {
      bits |= text.charAt(i);
    }
    return STRING + ((text.length() * (bits > 0xff ? 2L : 1L) + 7) & ~7L);
  }
}
