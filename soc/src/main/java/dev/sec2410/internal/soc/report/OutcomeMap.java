package dev.sec2410.internal.soc.report;

import dev.sec2410.internal.soc.report.CampaignData.Run;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The runs of one fault on a grid. Its axes are the settings in which their faults differ. */
final class OutcomeMap {
  /** A map that must join runs anyway is made small enough to be seen at a glance. */
  private static final int MOST_JOINED_CELLS = 2400;

  private static final int MOST_JOINED_ROWS = 32;
  private static final int FEWEST_CELLS = 64;

  /** The outcomes from the most harmless on. Goals come after them. */
  private static final List<String> SEVERITY =
      List.of("unaffected", "recovered", "not-fired", "wrong-result", "hang", "reset", "crash");

  /** A map as the page's script reads it. */
  record Drawing(Json json, int cells) {}

  /** Some runs, and the worst of them. */
  private record Cell(Run worst, int runs, int findings) {
    Cell plus(Cell other) {
      return new Cell(
          severity(other.worst) > severity(worst) ? other.worst : worst,
          runs + other.runs,
          findings + other.findings);
    }
  }

  /** What its runs have in common. */
  final String fault;

  private final List<Run> runs;
  private final Axis columns;
  private final Axis rows;

  private OutcomeMap(String name, List<Run> runs) {
    this.runs = runs;
    Map<String, String> first = settings(runs.get(0));
    Set<String> varying = new LinkedHashSet<>();
    for (Run run : runs) {
      Map<String, String> settings = settings(run);
      settings.forEach(
          (key, value) -> {
            if (!value.equals(first.get(key))) {
              varying.add(key);
            }
          });
      first.keySet().stream().filter(key -> !settings.containsKey(key)).forEach(varying::add);
    }
    first.keySet().removeAll(varying);
    fault = (name + " " + String.join(" ", first.values())).strip();

    // The last range moves fastest, so it is the first to differ.
    String fastest = varying.stream().findFirst().orElse("");
    String[] inner = new String[runs.size()];
    String[] outer = new String[runs.size()];
    for (int i = 0; i < inner.length; i++) {
      Map<String, String> settings = settings(runs.get(i));
      settings.keySet().retainAll(varying);
      inner[i] = settings.getOrDefault(fastest, "");
      settings.remove(fastest);
      outer[i] = String.join(" ", settings.values());
    }
    Axis one = new Axis(inner);
    Axis other = new Axis(outer);
    columns = one.size() >= other.size() ? one : other;
    rows = one.size() >= other.size() ? other : one;
  }

  /** A map for each of the first so many faults, which a campaign sweeps one after the other. */
  static List<OutcomeMap> of(List<Run> runs, int most) {
    return runs.stream()
        .collect(
            Collectors.groupingBy(
                run -> run.fault().split(" ", 2)[0], LinkedHashMap::new, Collectors.toList()))
        .entrySet()
        .stream()
        .limit(most)
        .map(series -> new OutcomeMap(series.getKey(), series.getValue()))
        .toList();
  }

  /** Each setting's text by its name. An {@code nth} belongs to the place that it counts. */
  private static Map<String, String> settings(Run run) {
    Map<String, String> settings = new LinkedHashMap<>();
    String[] words = run.fault().split(" ", -1);
    String place = "";
    for (int i = 1; i < words.length; i++) {
      String key = words[i].substring(0, Math.max(words[i].indexOf('='), 0));
      if (List.of("reaches", "access", "read", "write").contains(key)) {
        place = key;
      }
      boolean counts = key.equals("nth") && !place.isEmpty();
      settings.merge(counts ? place : key, words[i], (before, more) -> before + " " + more);
    }
    return settings;
  }

  private static int severity(Run run) {
    int rank = SEVERITY.indexOf(run.outcome());
    return (rank < 0 ? SEVERITY.size() : rank) + (run.allowed() ? 0 : SEVERITY.size() + 1);
  }

  int runs() {
    return runs.size();
  }

  /** Draws it in about so many cells at most, with each outcome as its index in a list. */
  Drawing draw(int limit, List<String> outcomes) {
    int most = Math.max(limit, FEWEST_CELLS);
    int rowStep = 1;
    int columnStep = 1;
    if ((long) rows.size() * columns.size() > most) {
      most = Math.min(most, MOST_JOINED_CELLS);
      rowStep = parts(rows.size(), Math.min(MOST_JOINED_ROWS, (int) Math.sqrt(most)));
      columnStep = parts(columns.size(), most / parts(rows.size(), rowStep));
    }
    int width = parts(columns.size(), columnStep);
    Map<Integer, Cell> cells = new TreeMap<>();
    for (int i = 0; i < runs.size(); i++) {
      Run run = runs.get(i);
      int place = rows.places[i] / rowStep * width + columns.places[i] / columnStep;
      cells.merge(place, new Cell(run, 1, run.allowed() ? 0 : 1), Cell::plus);
    }
    Map<String, Integer> indexes =
        IntStream.range(0, outcomes.size())
            .boxed()
            .collect(Collectors.toMap(outcomes::get, index -> index));
    List<Json> written = new ArrayList<>();
    cells.forEach(
        (place, cell) ->
            written.add(
                Json.array(
                    place,
                    indexes.getOrDefault(cell.worst.outcome(), 0),
                    cell.worst.fault(),
                    cell.worst.cycles(),
                    cell.runs,
                    cell.findings)));
    Json json =
        Json.object(
            "columns", columns.every(columnStep), "rows", rows.every(rowStep), "cells", written);
    return new Drawing(json, cells.size());
  }

  /** The quotient, rounded up. */
  private static int parts(int whole, int divisor) {
    return (whole + divisor - 1) / divisor;
  }
}
