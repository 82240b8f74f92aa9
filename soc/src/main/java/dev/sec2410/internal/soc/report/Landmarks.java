package dev.sec2410.internal.soc.report;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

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

  private final Map<Kind, List<Long>> times = new EnumMap<>(Kind.class);

  void add(Kind kind, long time) {
    List<Long> known = times.computeIfAbsent(kind, absent -> new ArrayList<>());
    if (known.size() == kind.kept) {
      known.set(kind.kept - 1, time);
    } else {
      known.add(time);
    }
  }

  long[] times() {
    return times.values().stream().flatMap(List::stream).mapToLong(Long::longValue).toArray();
  }
}
