package io.covey.internal.text;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;

/** Finds the name that someone probably meant. */
public final class Spelling {
  /** From this length on, a name is recognized in spite of two typing errors, and not only one. */
  private static final int LONG_NAME = 12;

  private Spelling() {}

  /**
   * The known name that is nearest to the typed one, if any is near. Letter case and punctuation do
   * not count as errors. Empty if the typed name is itself known.
   */
  public static Optional<String> nearest(String typed, Collection<String> known) {
    if (known.contains(typed)) {
      return Optional.empty();
    }
    String letters = letters(typed);
    return known.stream()
        .filter(name -> isNear(letters, letters(name)))
        .min(
            Comparator.comparingInt((String name) -> errors(letters, letters(name)))
                .thenComparing(name -> name));
  }

  /** Reads as {@code "; did you mean weight?"}, or is empty. */
  public static String suggestion(String typed, Collection<String> known) {
    return nearest(typed, known).map(name -> "; did you mean " + name + '?').orElse("");
  }

  private static String letters(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[-._]", "");
  }

  private static boolean isNear(String typed, String known) {
    int allowed = known.length() >= LONG_NAME ? 2 : 1;
    return Math.abs(typed.length() - known.length()) <= allowed && errors(typed, known) <= allowed;
  }

  /**
   * How many letters must be added, dropped, changed or swapped with a neighbour to turn one into
   * the other.
   */
  private static int errors(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int changed = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(changed, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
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
