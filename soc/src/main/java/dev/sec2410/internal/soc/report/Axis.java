package dev.sec2410.internal.soc.report;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * One direction of a campaign's map: its labels in order, and each run's place among them. A
 * million labels would not fit a small heap, so it keeps the first run of each in their place.
 */
final class Axis {
  private static final Pattern NUMERIC = Pattern.compile("[^= ]+=[0-9]{1,18}");

  final int[] places;
  private final IntFunction<String> labelOfRun;
  private final int[] firstRuns;

  /** Labels keep the order in which they come, but numbers go by size, as a sample has gaps. */
  Axis(int runs, IntFunction<String> labelOfRun) {
    this.labelOfRun = labelOfRun;
    int[] firstOfRun = firstWithTheSameLabel(runs);
    firstRuns = inOrder(IntStream.range(0, runs).filter(run -> firstOfRun[run] == run).toArray());
    places = new int[runs];
    for (int place = 0; place < firstRuns.length; place++) {
      places[firstRuns[place]] = place;
    }
    Arrays.setAll(places, run -> places[firstOfRun[run]]);
  }

  /** Sorting by hash brings equal labels together, each group in the order of its runs. */
  private int[] firstWithTheSameLabel(int runs) {
    long[] byHash = new long[runs];
    Arrays.setAll(byHash, run -> (long) labelOfRun.apply(run).hashCode() << 32 | run);
    Arrays.sort(byHash);
    int[] firsts = new int[runs];
    Map<String, Integer> ofThisHash = new HashMap<>();
    for (int i = 0; i < runs; i++) {
      if (i > 0 && byHash[i] >> 32 != byHash[i - 1] >> 32) {
        ofThisHash.clear();
      }
      int run = (int) byHash[i];
      firsts[run] = ofThisHash.computeIfAbsent(labelOfRun.apply(run), label -> run);
    }
    return firsts;
  }

  private int[] inOrder(int[] runs) {
    long[] numbers = new long[runs.length];
    for (int i = 0; i < runs.length; i++) {
      String label = labelOfRun.apply(runs[i]);
      if (!NUMERIC.matcher(label).matches()) {
        return runs;
      }
      numbers[i] = Long.parseLong(label, label.indexOf('=') + 1, label.length(), 10);
    }
    return IntStream.range(0, runs.length)
        .boxed()
        .sorted(Comparator.comparingLong(i -> numbers[i]))
        .mapToInt(i -> runs[i])
        .toArray();
  }

  int size() {
    return firstRuns.length;
  }

  /** The label of every nth place. */
  List<String> every(int step) {
    return IntStream.iterate(0, place -> place < size(), place -> place + step)
        .mapToObj(place -> labelOfRun.apply(firstRuns[place]))
        .toList();
  }
}
