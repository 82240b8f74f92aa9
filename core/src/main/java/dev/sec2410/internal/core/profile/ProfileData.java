package dev.sec2410.internal.core.profile;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * A finished profile, in the core's cycles. It is immutable.
 *
 * @param roots the call stacks, from threads' first functions and from names such as {@code
 *     [SysTick]}, which stand for an exception's entry and return
 * @param functions the most self cycles first
 * @param latencies by exception number
 * @param processStacks the most bytes of each task's stack, by the function that first used it
 */
public record ProfileData(
    List<Frame> roots,
    List<Cost> functions,
    List<Latency> latencies,
    SortedMap<String, Integer> processStacks,
    Totals totals) {

  /** A call stack, with its callees in the order of their names. */
  public record Frame(String name, long self, long total, List<Frame> callees) {
    static Frame of(String name, long self, List<Frame> callees) {
      return new Frame(name, self, self + callees.stream().mapToLong(Frame::total).sum(), callees);
    }

    /** Joins those of one name, sorts them, and drops those without cycles. */
    static List<Frame> tidy(List<Frame> frames) {
      return joined(frames.stream().filter(frame -> frame.total > 0), Frame::name, Frame::plus);
    }

    private Frame plus(Frame other) {
      return of(
          name,
          self + other.self,
          tidy(Stream.concat(callees.stream(), other.callees.stream()).toList()));
    }
  }

  /**
   * A function.
   *
   * @param total with its callees, without interrupts, and once where it recurs
   * @param causes its self cycles, in the order of the {@link Cause}s
   */
  public record Cost(String name, long calls, long instructions, long total, List<Long> causes) {
    public long self() {
      return causes.stream().mapToLong(Long::longValue).sum();
    }

    public long cycles(Cause cause) {
      return causes.get(cause.index());
    }

    private Cost plus(Cost other) {
      return new Cost(
          name,
          calls + other.calls,
          instructions + other.instructions,
          total + other.total,
          IntStream.range(0, causes.size())
              .mapToObj(cause -> causes.get(cause) + other.causes.get(cause))
              .toList());
    }
  }

  /**
   * An interrupt's worst wait.
   *
   * @param count how often its handler has begun
   * @param time the tick at which the handler began, after that wait
   * @param during the function that was running when it was requested
   */
  public record Latency(
      int exception, String name, long count, long worst, long time, String during) {
    private Latency plus(Latency other) {
      Latency worse = other.worst > worst ? other : this;
      return new Latency(
          exception, name, count + other.count, worse.worst, worse.time, worse.during);
    }
  }

  /**
   * What belongs to no function.
   *
   * @param simplified whether call stacks were too deep or too many to keep them all whole
   */
  public record Totals(long asleep, long inReset, int mainStackBytes, boolean simplified) {
    private Totals plus(Totals other) {
      return new Totals(
          asleep + other.asleep,
          inReset + other.inReset,
          Math.max(mainStackBytes, other.mainStackBytes),
          simplified || other.simplified);
    }
  }

  static ProfileData of(
      List<Frame> roots, Collection<Routine> routines, List<Latency> latencies, Totals totals) {
    Map<String, Long> inclusive = new HashMap<>();
    addTotals(roots, new HashSet<>(), inclusive);
    List<Cost> costs = new ArrayList<>();
    SortedMap<String, Integer> stacks = new TreeMap<>();
    for (Routine routine : routines) {
      long total = inclusive.getOrDefault(routine.name, 0L);
      if (total > 0) {
        List<Long> causes = LongStream.of(routine.cycles).boxed().toList();
        costs.add(new Cost(routine.name, routine.calls, routine.instructions, total, causes));
      }
      if (routine.processStackBytes > 0) {
        stacks.put(routine.name, routine.processStackBytes);
      }
    }
    return new ProfileData(
        roots, ranked(costs), latencies, Collections.unmodifiableSortedMap(stacks), totals);
  }

  private static void addTotals(List<Frame> frames, Set<String> callers, Map<String, Long> sums) {
    for (Frame frame : frames) {
      boolean outermost = callers.add(frame.name);
      addTotals(frame.callees, callers, sums);
      if (outermost) {
        sums.merge(frame.name, frame.total, Long::sum);
        callers.remove(frame.name);
      }
    }
  }

  private static List<Cost> ranked(List<Cost> costs) {
    return costs.stream()
        .sorted(Comparator.comparingLong(Cost::self).reversed().thenComparing(Cost::name))
        .toList();
  }

  /** Adds up cycles by name, and keeps the worst latencies and stacks. */
  public static ProfileData merge(List<ProfileData> parts) {
    SortedMap<String, Integer> stacks = new TreeMap<>();
    parts.forEach(
        part -> part.processStacks.forEach((name, bytes) -> stacks.merge(name, bytes, Math::max)));
    return new ProfileData(
        Frame.tidy(parts.stream().flatMap(part -> part.roots.stream()).toList()),
        ranked(
            joined(
                parts.stream().flatMap(part -> part.functions.stream()), Cost::name, Cost::plus)),
        joined(
            parts.stream().flatMap(part -> part.latencies.stream()),
            Latency::exception,
            Latency::plus),
        Collections.unmodifiableSortedMap(stacks),
        parts.stream().map(ProfileData::totals).reduce(new Totals(0, 0, 0, false), Totals::plus));
  }

  private static <T, K extends Comparable<K>> List<T> joined(
      Stream<T> all, Function<T, K> key, BinaryOperator<T> plus) {
    return List.copyOf(
        all.collect(Collectors.toMap(key, each -> each, plus, TreeMap::new)).values());
  }

  /** The cycles of all functions. */
  public long busy() {
    return roots.stream().mapToLong(Frame::total).sum();
  }
}
