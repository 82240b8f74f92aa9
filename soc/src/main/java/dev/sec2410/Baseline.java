package dev.sec2410;

import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.profile.ProfileData;
import dev.sec2410.internal.soc.TableFile;
import dev.sec2410.internal.soc.text.Numbers;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The cycles of each function in an earlier {@link Profile}, to hold later ones to. It is
 * immutable.
 *
 * <pre>{@code
 * Baseline.read(Path.of("cycles.tsv")).requireWithin(profile, 5);
 * }</pre>
 */
public final class Baseline {
  private static final List<String> COLUMNS = List.of("function", "total", "self", "calls");
  private static final TableFile FORMAT =
      new TableFile("sec2410 baseline", 1, "a baseline", COLUMNS.size());

  /** The row that also catches a new task or handler, which no old function calls. */
  private static final String ALL = "[all functions]";

  private static final int MOST_TOLD = 20;

  private record Row(String name, long total, long self, long calls) {}

  private record Growth(Row before, Row now) {
    long ofSelf() {
      return now.self - before.self;
    }

    @Override
    public String toString() {
      return String.format(
          Locale.ROOT,
          "%s: %s (+%.1f%%)%s%s",
          now.name,
          change(before.total, now.total) + " cycles",
          100.0 * (now.total - before.total) / before.total,
          ofSelf() == 0 ? "" : ", its own " + change(before.self, now.self),
          now.calls == before.calls ? "" : ", calls " + change(before.calls, now.calls));
    }

    private static String change(long from, long to) {
      return "from " + Words.count(from) + " to " + Words.count(to);
    }
  }

  private final SortedMap<String, Row> rows;

  private Baseline(SortedMap<String, Row> rows) {
    this.rows = rows;
  }

  /** Returns that of a profile, as it stands. */
  public static Baseline of(Profile profile) {
    ProfileData data = profile.data();
    SortedMap<String, Row> rows = new TreeMap<>();
    rows.put(ALL, new Row(ALL, data.busy(), 0, 0));
    for (ProfileData.Cost cost : data.functions()) {
      rows.put(cost.name(), new Row(cost.name(), cost.total(), cost.self(), cost.calls()));
    }
    return new Baseline(rows);
  }

  /**
   * Reads a file that {@link #save} wrote, from which rows may have been deleted.
   *
   * @throws IllegalArgumentException if it is damaged, or of a newer format
   * @throws java.io.UncheckedIOException if it cannot be read
   */
  public static Baseline read(Path file) {
    return FORMAT.read(file, Baseline::parse);
  }

  private static Baseline parse(TableFile.Rows text) {
    if (!text.next().equals(COLUMNS)) {
      throw new IllegalArgumentException("the heading belongs here: " + String.join(", ", COLUMNS));
    }
    SortedMap<String, Row> rows = new TreeMap<>();
    List<String> end = List.of(TableFile.END, "", "", "");
    for (List<String> cells = text.next(); !cells.equals(end); cells = text.next()) {
      if (cells.contains("")) {
        throw new IllegalArgumentException(
            "a function belongs here, with tabs between " + String.join(", ", COLUMNS));
      }
      Row row = new Row(cells.get(0), count(cells, 1), count(cells, 2), count(cells, 3));
      if (rows.put(row.name, row) != null) {
        throw new IllegalArgumentException(row.name + " is listed twice");
      }
    }
    text.requireNoMore("a file holds one baseline");
    return new Baseline(rows);
  }

  private static long count(List<String> cells, int column) {
    return Numbers.ofBits(cells.get(column), Long.SIZE - 1);
  }

  /** Writes it as tab-separated text. The file is replaced whole or not at all. */
  public void save(Path file) {
    FORMAT.write(
        file,
        Stream.concat(
            Stream.of(COLUMNS),
            rows.values().stream().map(row -> List.of(row.name, row.total, row.self, row.calls))));
  }

  /**
   * Fails a test if a function's total cycles have grown by more than a tolerance.
   *
   * @throws AssertionError that names each such function, the one whose own code has grown most
   *     first; also if none of the baseline's functions has run
   */
  public void requireWithin(Profile profile, double percent) {
    if (!(percent >= 0) || Double.isInfinite(percent)) {
      throw new IllegalArgumentException("a tolerance cannot be " + percent + "%");
    }
    List<Growth> compared =
        of(profile).rows.values().stream()
            .filter(now -> rows.containsKey(now.name))
            .map(now -> new Growth(Objects.requireNonNull(rows.get(now.name)), now))
            .toList();
    if (compared.isEmpty() || (compared.size() == 1 && rows.size() > 1 && rows.containsKey(ALL))) {
      throw new AssertionError("None of the baseline's functions has run, so it checks nothing.");
    }
    List<Growth> grown =
        compared.stream()
            .filter(
                each -> 100.0 * (each.now.total - each.before.total) > percent * each.before.total)
            .sorted(
                Comparator.comparing((Growth each) -> each.now.name.equals(ALL))
                    .thenComparing(Growth::ofSelf, Comparator.reverseOrder())
                    .thenComparing(each -> each.now.total))
            .toList();
    if (!grown.isEmpty()) {
      throw new AssertionError(
          "Grown past the baseline by more than "
              + Words.decimal(percent)
              + "%:"
              + grown.stream()
                  .limit(MOST_TOLD)
                  .map(each -> "\n  " + each)
                  .collect(Collectors.joining())
              + (grown.size() > MOST_TOLD
                  ? "\n  and " + (grown.size() - MOST_TOLD) + " more"
                  : ""));
    }
  }
}
