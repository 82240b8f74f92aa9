package dev.sec2410.internal.soc.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** One direction of a campaign's map: its labels in order, and each run's place among them. */
final class Axis {
  private static final Pattern NUMERIC = Pattern.compile("[^= ]+=[0-9]{1,18}");

  final List<String> labels = new ArrayList<>();
  final int[] places;

  /** Labels keep the order in which they come, but numbers go by size, as a sample has gaps. */
  Axis(String[] labelOfRun) {
    Map<String, Integer> known = new HashMap<>();
    for (String label : labelOfRun) {
      if (known.putIfAbsent(label, labels.size()) == null) {
        labels.add(label);
      }
    }
    if (labels.stream().allMatch(label -> NUMERIC.matcher(label).matches())) {
      labels.sort(Comparator.comparingLong(Axis::number));
      IntStream.range(0, labels.size()).forEach(place -> known.put(labels.get(place), place));
    }
    places =
        IntStream.range(0, labelOfRun.length)
            .map(run -> known.getOrDefault(labelOfRun[run], 0))
            .toArray();
  }

  private static long number(String label) {
    return Long.parseLong(label, label.indexOf('=') + 1, label.length(), 10);
  }

  int size() {
    return labels.size();
  }

  /** The label of every nth place. */
  List<String> every(int step) {
    return IntStream.iterate(0, place -> place < size(), place -> place + step)
        .mapToObj(labels::get)
        .toList();
  }
}
