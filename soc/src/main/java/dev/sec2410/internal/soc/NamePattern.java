package dev.sec2410.internal.soc;

import dev.sec2410.internal.core.util.SimilarNames;
import java.util.Collection;
import java.util.List;
import java.util.Set;

/** A name in which each {@code *} stands for any characters, or for none. */
public final class NamePattern {
  private final List<String> pieces;

  private NamePattern(String pattern) {
    pieces = List.of(pattern.split("\\*", -1));
  }

  /**
   * Reads some.
   *
   * @param noun what the names are of
   * @throws IllegalArgumentException if one matches none of the names
   */
  public static List<NamePattern> all(
      List<String> patterns, String noun, Collection<String> names) {
    return patterns.stream().map(pattern -> of(pattern, noun, names)).toList();
  }

  private static NamePattern of(String text, String noun, Collection<String> names) {
    NamePattern pattern = new NamePattern(text);
    if (names.stream().anyMatch(pattern::matches)) {
      return pattern;
    }
    List<String> near = SimilarNames.nearest(text.replace("*", ""), Set.copyOf(names));
    throw new IllegalArgumentException(
        "no "
            + noun
            + " matches '"
            + text
            + (near.isEmpty()
                ? "'; docs/traces.md gives the names"
                : "'; did you mean " + String.join(" or ", near) + "?"));
  }

  public boolean matches(String name) {
    int last = pieces.size() - 1;
    if (last == 0 || !name.startsWith(pieces.get(0))) {
      return name.equals(pieces.get(0));
    }
    int from = pieces.get(0).length();
    for (String piece : pieces.subList(1, last)) {
      int found = name.indexOf(piece, from);
      if (found < 0) {
        return false;
      }
      from = found + piece.length();
    }
    return name.substring(from).endsWith(pieces.get(last));
  }
}
