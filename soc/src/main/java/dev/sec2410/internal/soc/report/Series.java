package dev.sec2410.internal.soc.report;

import dev.sec2410.internal.soc.report.CampaignData.Run;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The runs of a campaign whose faults have one name and the same settings. A result does not know
 * its ranges, so they are taken to be the settings whose values differ.
 */
final class Series {
  /** A campaign's list makes each run when asked, so only their places in it are kept. */
  private final List<Run> all;

  private int[] indices = new int[16];
  private int size;
  private final List<String> first;

  /** Places among a fault's words, in the order in which they first differ: the fastest first. */
  private final List<Integer> varying = new ArrayList<>();

  private Series(List<Run> all, List<String> first) {
    this.all = all;
    this.first = first;
  }

  /** The first so many. */
  static List<Series> of(List<Run> runs, int most) {
    Map<List<String>, Series> all = new LinkedHashMap<>();
    for (int index = 0; index < runs.size(); index++) {
      List<String> words = words(runs.get(index));
      List<String> names = new ArrayList<>(words);
      names.replaceAll(word -> word.indexOf('=') < 0 ? word : word.substring(0, word.indexOf('=')));
      if (all.size() < most || all.containsKey(names)) {
        all.computeIfAbsent(names, absent -> new Series(runs, words)).add(index, words);
      }
    }
    return List.copyOf(all.values());
  }

  int size() {
    return size;
  }

  Run get(int run) {
    return all.get(indices[run]);
  }

  private void add(int index, List<String> words) {
    indices = size < indices.length ? indices : Arrays.copyOf(indices, 2 * size);
    indices[size++] = index;
    for (int place = 0; place < words.size(); place++) {
      if (!varying.contains(place) && !words.get(place).equals(first.get(place))) {
        varying.add(place);
      }
    }
  }

  /** The name and the settings. An {@code nth} is one word with the trigger that it follows. */
  private static List<String> words(Run run) {
    String fault = run.fault();
    List<String> words = new ArrayList<>();
    int start = 0;
    for (int end = fault.indexOf(' '); end >= 0; end = fault.indexOf(' ', end + 1)) {
      if (start == 0 || !fault.startsWith(" nth=", end)) {
        words.add(fault.substring(start, end));
        start = end + 1;
      }
    }
    words.add(fault.substring(start));
    return words;
  }

  /** The fault without its ranges. */
  String common() {
    return IntStream.range(0, first.size())
        .filter(place -> !varying.contains(place))
        .mapToObj(first::get)
        .collect(Collectors.joining(" "));
  }

  /** By each run's value in the range that moves fastest, or else in all the others. */
  Axis axis(boolean fastest) {
    List<Integer> places =
        varying.stream()
            .skip(fastest ? 0 : 1)
            .limit(fastest ? 1 : varying.size())
            .sorted()
            .toList();
    return new Axis(size, run -> label(get(run), places));
  }

  private static String label(Run run, List<Integer> places) {
    String label = "";
    List<String> words = places.isEmpty() ? List.of() : words(run);
    for (int place : places) {
      label = label.isEmpty() ? words.get(place) : label + " " + words.get(place);
    }
    return label;
  }
}
