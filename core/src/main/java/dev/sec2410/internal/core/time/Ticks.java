package dev.sec2410.internal.core.time;

import java.time.Duration;
import java.util.Locale;

/** The unit of chip time, one period of 60 MHz. */
public final class Ticks {
  public static final long PER_SECOND = 60_000_000;
  public static final long PER_MILLISECOND = PER_SECOND / 1000;
  public static final long PER_MICROSECOND = PER_MILLISECOND / 1000;

  /** Later than any time, yet safe to add to one. */
  public static final long NEVER = Long.MAX_VALUE / 4;

  private static final long NANOS_PER_SECOND = 1_000_000_000;

  private Ticks() {}

  /** The whole ticks in a duration, so that {@code of(toDuration(t)) == t}. */
  public static long of(Duration duration) {
    if (duration.getSeconds() >= NEVER / PER_SECOND) {
      return NEVER;
    }
    return duration.getSeconds() * PER_SECOND + duration.getNano() * PER_SECOND / NANOS_PER_SECOND;
  }

  /** The duration of some ticks, rounded up to a nanosecond. */
  public static Duration toDuration(long ticks) {
    long nanos = (ticks % PER_SECOND * NANOS_PER_SECOND + PER_SECOND - 1) / PER_SECOND;
    return Duration.ofSeconds(ticks / PER_SECOND, nanos);
  }

  /** A time for people, such as {@code 1.204 ms}. */
  public static String format(long ticks) {
    if (ticks >= PER_SECOND) {
      return String.format(Locale.ROOT, "%.3f s", (double) ticks / PER_SECOND);
    }
    if (ticks >= PER_MILLISECOND) {
      return String.format(Locale.ROOT, "%.3f ms", (double) ticks / PER_MILLISECOND);
    }
    return String.format(Locale.ROOT, "%.3f us", (double) ticks / PER_MICROSECOND);
  }
}
