package dev.sec2410.internal.core.util;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Guesses which names a mistyped name meant. */
public final class SimilarNames {
  private static final int SUGGESTIONS = 3;
  private static final int SHORTEST_FRAGMENT = 3;

  private record Match(String name, int distance) {}

  private static final int MOST_LISTED = 24;

  private SimilarNames() {}

  /** Such as "there is no pin 'GPI3'; did you mean GPIO3?", or with all of a few choices. */
  public static String unknown(String noun, String wanted, Collection<String> names) {
    List<String> near = nearest(wanted, Set.copyOf(names));
    String refusal = "there is no " + noun + " '" + wanted + "'";
    if (!near.isEmpty()) {
      return refusal + "; did you mean " + near.get(0) + "?";
    }
    return names.isEmpty() || names.size() > MOST_LISTED
        ? refusal
        : refusal + "; there is " + String.join(", ", names);
  }

  /** Names a few edits away, then names that hold this one, such as {@code crc.constprop.0}. */
  public static List<String> nearest(String wanted, Set<String> names) {
    String folded = wanted.toLowerCase(Locale.ROOT);
    int tolerance = Math.max(2, folded.length() / 3);
    List<Match> matches = new ArrayList<>();
    for (String name : names) {
      String candidate = name.toLowerCase(Locale.ROOT);
      int extra = candidate.length() - folded.length();
      if (folded.length() >= SHORTEST_FRAGMENT && candidate.contains(folded)) {
        matches.add(new Match(name, extra));
      } else if (Math.abs(extra) <= tolerance) {
        int distance = editDistance(folded, candidate);
        if (distance <= tolerance) {
          matches.add(new Match(name, distance));
        }
      }
    }
    matches.sort(Comparator.comparingInt(Match::distance).thenComparing(Match::name));
    return matches.stream().limit(SUGGESTIONS).map(Match::name).toList();
  }

  private static int editDistance(String from, String to) {
    int[] row = new int[to.length() + 1];
    Arrays.setAll(row, column -> column);
    for (int i = 0; i < from.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 0; j < to.length(); j++) {
        int replaced = diagonal + (from.charAt(i) == to.charAt(j) ? 0 : 1);
        diagonal = row[j + 1];
        row[j + 1] = Math.min(replaced, Math.min(row[j], diagonal) + 1);
      }
    }
    return row[to.length()];
  }
}
