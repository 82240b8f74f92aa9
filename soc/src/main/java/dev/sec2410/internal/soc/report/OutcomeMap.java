package dev.sec2410.internal.soc.report;

import dev.sec2410.internal.soc.report.CampaignData.Run;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A {@link Series} on a grid, whose longer side runs across. */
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

  /** What its runs have in common. */
  final String fault;

  private final Series runs;
  private final int[] severities;
  private final Axis columns;
  private final Axis rows;

  private OutcomeMap(Series series) {
    runs = series;
    severities = IntStream.range(0, runs.size()).map(run -> severity(series.get(run))).toArray();
    fault = series.common();
    Axis one = series.axis(true);
    Axis other = series.axis(false);
    columns = one.size() >= other.size() ? one : other;
    rows = one.size() >= other.size() ? other : one;
  }

  /** A map for each of the first so many faults, which a campaign sweeps one after the other. */
  static List<OutcomeMap> of(List<Run> runs, int most) {
    return Series.of(runs, most).stream().map(OutcomeMap::new).toList();
  }

  /** A finding is worse than any run that is allowed. */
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
    int[] worst = new int[width * parts(rows.size(), rowStep)];
    int[] counts = new int[worst.length];
    int[] findings = new int[worst.length];
    for (int i = 0; i < runs.size(); i++) {
      int place = rows.places[i] / rowStep * width + columns.places[i] / columnStep;
      if (counts[place]++ == 0 || severities[i] > severities[worst[place]]) {
        worst[place] = i;
      }
      findings[place] += severities[i] > SEVERITY.size() ? 1 : 0;
    }
    List<Json> cells = new ArrayList<>();
    for (int place = 0; place < worst.length; place++) {
      if (counts[place] > 0) {
        Run run = runs.get(worst[place]);
        int outcome = outcomes.indexOf(run.outcome());
        cells.add(
            Json.array(place, outcome, run.fault(), run.cycles(), counts[place], findings[place]));
      }
    }
    Json json =
        Json.object(
            "columns", columns.every(columnStep), "rows", rows.every(rowStep), "cells", cells);
    return new Drawing(json, cells.size());
  }

  /** The quotient, rounded up. */
  private static int parts(int whole, int divisor) {
    return (whole + divisor - 1) / divisor;
  }
}
