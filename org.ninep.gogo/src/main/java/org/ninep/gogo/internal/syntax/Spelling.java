package org.ninep.gogo.internal.syntax;

import java.util.Collection;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Guesses which command or option a misspelt word was meant for. */
public final class Spelling {
  private Spelling() {}

  /** Returns {@code "; did you mean X?"}, or nothing if no known word is near. */
  public static String hint(String typed, Collection<String> known) {
    String near = nearest(typed, known);
    if (near == null && typed.replace("-", "").length() >= 3) {
      near = known.stream().filter(word -> word.startsWith(typed)).findFirst().orElse(null);
    }
    return near == null ? "" : "; did you mean " + near + "?";
  }

  /** Returns the known word that is fewest slips away: none for a letter, and at most two. */
  static @Nullable String nearest(String typed, Collection<String> known) {
    int letters = typed.replace("-", "").length();
    int best = letters < 3 ? 1 : letters < 6 ? 2 : 3;
    String nearest = null;
    for (String word : known) {
      if (Math.abs(word.length() - typed.length()) < best) {
        int slips = slips(typed.toLowerCase(Locale.ROOT), word.toLowerCase(Locale.ROOT));
        if (slips < best) {
          best = slips;
          nearest = word;
        }
      }
    }
    return nearest;
  }

  /** Counts the letters to add, drop, change or swap with a neighbour. */
  private static int slips(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int change = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(change, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}
