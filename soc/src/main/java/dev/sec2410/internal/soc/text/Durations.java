package dev.sec2410.internal.soc.text;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Chip times as options and files give them. */
public final class Durations {
  private static final Pattern TIME =
      Pattern.compile("([0-9]{1,12}(?:\\.[0-9]{1,12})?) ?(ns|us|µs|\u03BCs|ms|s|min)");

  private static final long LONGEST_SECONDS = 9_000_000_000L;

  private Durations() {}

  /** Writes one so that {@link #parse} reads it back, in the largest unit that is exact. */
  public static String format(Duration time) {
    if (time.toSeconds() >= LONGEST_SECONDS) {
      return LONGEST_SECONDS + "s";
    } else if (time.toNanosPart() == 0) {
      return time.toSeconds() + "s";
    }
    long nanos = time.toNanos();
    if (time.toSeconds() >= 1000) {
      return BigDecimal.valueOf(nanos, 9).toPlainString() + "s";
    }
    return nanos % 1_000_000 == 0
        ? nanos / 1_000_000 + "ms"
        : nanos % 1000 == 0 ? nanos / 1000 + "us" : nanos + "ns";
  }

  /** Reads one such as {@code 250ms}. */
  public static Duration parse(String text) {
    Matcher matcher = TIME.matcher(text);
    if (!matcher.matches()) {
      throw new IllegalArgumentException(
          "'" + text + "' is not a time such as 250ms; the units are ns, us, ms, s and min");
    }
    long nanosEach =
        switch (matcher.group(2)) {
          case "ns" -> 1;
          case "ms" -> 1_000_000;
          case "s" -> 1_000_000_000;
          case "min" -> 60_000_000_000L;
          default -> 1000;
        };
    BigDecimal nanos = new BigDecimal(matcher.group(1)).multiply(BigDecimal.valueOf(nanosEach));
    return Duration.ofNanos(nanos.min(BigDecimal.valueOf(Long.MAX_VALUE)).longValue());
  }
}
