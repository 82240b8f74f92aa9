package dev.sec2410.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;

/** A value change dump, read by IEEE 1364. Its times are cycles of 60 MHz, to half a cycle. */
final class Vcd {
  private final Map<String, NavigableMap<Double, Long>> byName = new LinkedHashMap<>();
  private double end = -1;

  Vcd(Path file) throws IOException {
    Map<String, NavigableMap<Double, Long>> byCode = new HashMap<>();
    List<String> lines = Files.readAllLines(file);
    assertThat(lines.subList(0, 3)).contains("$timescale 1 ns $end");
    for (String line : lines) {
      String[] words = line.split(" ", -1);
      if (words[0].equals("$var")) {
        byName.put(words[4], byCode.computeIfAbsent(words[3], code -> new TreeMap<>()));
      } else if (line.startsWith("#")) {
        double time = Math.round(Long.parseLong(line.substring(1)) * 0.12) / 2.0;
        if (time <= end) {
          throw new AssertionError("time goes back at " + line);
        }
        end = time;
      } else if (line.startsWith("r")) {
        of(byCode, words[1]).put(end, Long.parseLong(words[0].substring(1)));
      } else if (!line.startsWith("$")) {
        of(byCode, line.substring(1)).put(end, Long.parseLong(line.substring(0, 1)));
      }
    }
  }

  private static NavigableMap<Double, Long> of(
      Map<String, NavigableMap<Double, Long>> signals, String key) {
    return Objects.requireNonNull(signals.get(key), key);
  }

  Set<String> names() {
    return byName.keySet();
  }

  double end() {
    return end;
  }

  long at(String name, double time) {
    return Objects.requireNonNull(of(byName, name).floorEntry(time)).getValue();
  }

  /** Its first value, and each later one. */
  List<Long> values(String name) {
    return List.copyOf(of(byName, name).values());
  }

  /** When it changes to a value. */
  List<Double> times(String name, long value) {
    return of(byName, name).entrySet().stream()
        .skip(1)
        .filter(change -> change.getValue() == value)
        .map(Map.Entry::getKey)
        .toList();
  }

  /** What a receiver for 8N1 makes of a line. */
  String uart(String name, double cyclesPerBit) {
    StringBuilder text = new StringBuilder();
    double idleFrom = 0;
    for (double start : times(name, 0)) {
      if (start >= idleFrom) {
        int character = 0;
        for (int bit = 0; bit < 8; bit++) {
          character |= (int) at(name, start + (bit + 1.5) * cyclesPerBit) << bit;
        }
        idleFrom = start + 9.5 * cyclesPerBit;
        text.append(idleFrom < end && at(name, idleFrom) == 1 ? (char) character : '?');
      }
    }
    return text.toString();
  }

  /** From a fall of a chip select to its rise, with the rises of SPI_CLK between them. */
  final class Frame {
    final double from;
    final double to;
    final List<Double> clocks;

    private Frame(double from, double to, List<Double> clocks) {
      this.from = from;
      this.to = to;
      this.clocks = clocks;
    }

    /** The bytes in hex that the clocks from one on take from some lines, a bit from each. */
    String bytes(int firstClock, String... lines) {
      List<String> bytes = new ArrayList<>();
      long bits = 1;
      for (double clock : clocks.subList(firstClock, clocks.size())) {
        for (String line : lines) {
          assertThat(at(line, clock - 0.5)).as("set up").isEqualTo(at(line, clock));
          bits = bits << 1 | at(line, clock);
        }
        if (bits >= 0x100) {
          bytes.add(String.format("%02X", bits & 0xFF));
          bits = 1;
        }
      }
      return String.join(" ", bytes) + (bits == 1 ? "" : " and some bits");
    }
  }

  List<Frame> frames(String chipSelect) {
    List<Frame> frames = new ArrayList<>();
    for (double from : times(chipSelect, 0)) {
      double to = Objects.requireNonNullElse(of(byName, chipSelect).higherKey(from), end);
      List<Double> clocks =
          of(byName, "SPI_CLK").subMap(from, false, to, false).entrySet().stream()
              .filter(change -> change.getValue() == 1)
              .map(Map.Entry::getKey)
              .toList();
      frames.add(new Frame(from, to, clocks));
    }
    return frames;
  }
}
