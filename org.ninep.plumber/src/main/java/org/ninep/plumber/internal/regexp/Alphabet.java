package org.ninep.plumber.internal.regexp;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Cuts the code points into letters: ranges within which a program cannot tell them apart. */
final class Alphabet {
  /** The first code point of each letter. */
  private final int[] firsts;

  private final byte[] ascii = new byte[128];

  Alphabet(Program program) {
    // Anchors tell a newline from everything else.
    Set<Integer> bounds = new TreeSet<>(List.of(0, (int) '\n', '\n' + 1));
    for (Program.Instruction instruction : program.code) {
      instruction.set().markBounds(bounds);
    }
    firsts = new int[bounds.size()];
    int size = 0;
    for (int bound : bounds) {
      firsts[size++] = bound;
    }
    for (int c = 0; c < ascii.length; c++) {
      ascii[c] = (byte) search(c);
    }
  }

  int size() {
    return firsts.length;
  }

  int letter(int codePoint) {
    return codePoint < ascii.length ? ascii[codePoint] : search(codePoint);
  }

  private int search(int codePoint) {
    int found = Arrays.binarySearch(firsts, codePoint);
    return found >= 0 ? found : ~found - 1;
  }
}
