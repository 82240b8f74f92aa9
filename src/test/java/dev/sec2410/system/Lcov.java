package dev.sec2410.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** One file's record in an lcov tracefile. Its branches are by line. */
record Lcov(
    Map<Integer, Long> lines,
    Map<String, Long> calls,
    Map<String, Integer> starts,
    Map<Integer, List<Long>> branches) {
  /** The records by path. Each must pass the checks of consistency that lcov 2 makes. */
  static Map<String, Lcov> parse(String text) {
    Map<String, Lcov> files = read(text);
    files.values().forEach(Lcov::requireConsistent);
    return files;
  }

  static Map<String, Lcov> read(String text) {
    Map<String, Lcov> files = new TreeMap<>();
    for (String record : text.split("end_of_record\n", -1)) {
      Lcov file = new Lcov(new TreeMap<>(), new TreeMap<>(), new TreeMap<>(), new TreeMap<>());
      for (String line : record.lines().toList()) {
        String[] field = line.split("[:,]", -1);
        switch (field[0]) {
          case "SF" -> assertThat(files.put(line.substring(3), file)).isNull();
          case "FN" -> file.starts.put(field[2], Integer.valueOf(field[1]));
          case "FNDA" -> file.calls.put(field[2], Long.valueOf(field[1]));
          case "DA" -> file.lines.put(Integer.valueOf(field[1]), Long.valueOf(field[2]));
          case "BRDA" ->
              file.branches
                  .computeIfAbsent(Integer.valueOf(field[1]), unknown -> new ArrayList<>())
                  .add(Long.valueOf(field[4]));
          default -> {}
        }
      }
    }
    return files;
  }

  private void requireConsistent() {
    assertThat(lines.keySet()).containsAll(branches.keySet()).containsAll(starts.values());
    branches.forEach(
        (line, counts) ->
            assertThat(counts.stream().anyMatch(count -> count > 0))
                .as("a branch of line %d has run", line)
                .isEqualTo(lines.get(line) > 0));
    NavigableMap<Integer, Boolean> called = new TreeMap<>();
    starts.forEach((name, line) -> called.merge(line, calls.get(name) > 0, Boolean::logicalOr));
    Map<Integer, Boolean> ran = new TreeMap<>();
    lines.forEach(
        (line, count) -> {
          if (called.floorKey(line) != null) {
            ran.merge(called.floorKey(line), count > 0, Boolean::logicalOr);
          }
        });
    assertThat(ran).isEqualTo(called);
  }
}
