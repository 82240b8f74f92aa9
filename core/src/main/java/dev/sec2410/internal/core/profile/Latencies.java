package dev.sec2410.internal.core.profile;

import dev.sec2410.internal.core.cpu.Observation;
import dev.sec2410.internal.core.system.Exceptions;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** How long each interrupt waits: from being pending and enabled to its handler's first cycle. */
final class Latencies {
  private final Observation core;
  private final int[] requests;
  private final long[] requestedAt;
  private final @Nullable Routine[] requestedIn;
  private final long[] counts;
  private final long[] worst;
  private final long[] worstTimes;
  private final @Nullable Routine[] worstIn;

  Latencies(Observation core) {
    this.core = core;
    int exceptions = core.exceptions();
    requests = new int[(exceptions + 31) / 32];
    requestedAt = new long[exceptions];
    requestedIn = new Routine[exceptions];
    counts = new long[exceptions];
    worst = new long[exceptions];
    worstTimes = new long[exceptions];
    worstIn = new Routine[exceptions];
  }

  /** Notes the requests that are new, or all that stand. */
  void noteRequests(boolean all, Routine running) {
    for (int word = 0; word < requests.length; word++) {
      int fresh = core.requests(word) & (all ? -1 : ~requests[word]);
      for (; fresh != 0; fresh &= fresh - 1) {
        int exception = 32 * word + Integer.numberOfTrailingZeros(fresh);
        requestedAt[exception] = core.cycleOfChip();
        requestedIn[exception] = running;
      }
      requests[word] = core.requests(word);
    }
  }

  /** A fault or an SVC does not wait: the instruction itself asks for it. */
  long requestOf(int exception) {
    return exception == Exceptions.NMI || exception >= Exceptions.PEND_SV
        ? requestedAt[exception]
        : Activity.NOT_REQUESTED;
  }

  void served(int exception, long cycles, long time) {
    if (counts[exception]++ == 0 || cycles > worst[exception]) {
      worst[exception] = cycles;
      worstTimes[exception] = time;
      worstIn[exception] = requestedIn[exception];
    }
  }

  List<ProfileData.Latency> result(IntFunction<String> names) {
    return IntStream.range(0, counts.length)
        .filter(exception -> counts[exception] > 0)
        .mapToObj(
            exception ->
                new ProfileData.Latency(
                    exception,
                    names.apply(exception),
                    counts[exception],
                    worst[exception],
                    worstTimes[exception],
                    Objects.requireNonNull(worstIn[exception]).name))
        .toList();
  }
}
