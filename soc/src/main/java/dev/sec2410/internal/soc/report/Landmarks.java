package dev.sec2410.internal.soc.report;

import java.util.Arrays;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The moments around which detail is kept: of each kind, the first few and the latest. */
final class Landmarks {
  /** Each kind has its own share, so that a storm of one hides no other. */
  enum Kind {
    INJECTED_FAULT(6),
    FAULT_EXCEPTION(2),
    RESET(2);

    private final int kept;

    Kind(int kept) {
      this.kept = kept;
    }
  }

  private final long[][] times =
      Stream.of(Kind.values()).map(kind -> new long[kind.kept]).toArray(long[][]::new);
  private final int[] counts = new int[times.length];

  void add(Kind kind, long time) {
    int count = Math.min(counts[kind.ordinal()] + 1, kind.kept);
    counts[kind.ordinal()] = count;
    times[kind.ordinal()][count - 1] = time;
  }

  long[] times() {
    return Stream.of(Kind.values()).flatMapToLong(this::timesOf).toArray();
  }

  private LongStream timesOf(Kind kind) {
    return Arrays.stream(times[kind.ordinal()], 0, counts[kind.ordinal()]);
  }
}
