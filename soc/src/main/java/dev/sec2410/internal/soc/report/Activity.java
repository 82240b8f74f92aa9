package dev.sec2410.internal.soc.report;

import java.util.Arrays;

/** How much happened in each of a fixed number of periods, which grow with the run. */
final class Activity {
  private static final int PERIODS = 1024;

  private final long[] counts = new long[PERIODS];
  private int shift;

  /** Counts something, at a number of ticks from the recording's start. */
  void add(long offset) {
    while (offset >>> shift >= PERIODS) {
      for (int i = 0; i < PERIODS / 2; i++) {
        counts[i] = counts[2 * i] + counts[2 * i + 1];
      }
      Arrays.fill(counts, PERIODS / 2, PERIODS, 0);
      shift++;
    }
    counts[(int) (offset >>> shift)]++;
  }

  Json toJson() {
    int used = PERIODS;
    while (used > 0 && counts[used - 1] == 0) {
      used--;
    }
    return Json.object(
        "period", 1L << shift, "counts", Arrays.stream(counts, 0, used).boxed().toList());
  }
}
