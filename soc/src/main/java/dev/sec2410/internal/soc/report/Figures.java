package dev.sec2410.internal.soc.report;

import dev.sec2410.internal.core.time.Ticks;
import java.util.Locale;

/** Numbers as the page's tables show them. */
final class Figures {
  private Figures() {}

  static String percent(long part, long whole) {
    return String.format(
        Locale.ROOT, "%.1f%%", 100.0 * (double) part / (double) Math.max(whole, 1));
  }

  /** In one unit, so that a column of times lines up. */
  static String milliseconds(long ticks) {
    return String.format(Locale.ROOT, "%,.3f ms", (double) ticks / Ticks.PER_MILLISECOND);
  }
}
