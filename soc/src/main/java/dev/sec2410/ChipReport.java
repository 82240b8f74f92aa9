package dev.sec2410;

import dev.sec2410.internal.soc.Narrator;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A chip's state in words, for whoever must find out what went wrong. */
final class ChipReport {
  private static final int MOST_LINES = 32;
  private static final int CONSOLE_COLUMNS = 200;
  private static final int MOST_COLUMNS = 1000;
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}&&[^\\t]]");

  private ChipReport() {}

  static String of(Sec2410 chip) {
    return "The chip at "
        + Narrator.moment(chip.cycles())
        + section("Position", () -> position(chip))
        + section("Faults", () -> lines(chip.faults()))
        + section("Diagnostics", () -> lines(chip.diagnostics()))
        + section("Console", () -> chip.console().lines().map(ChipReport::endOf))
        + section("Card", () -> transcript(chip))
        + section("Last instructions", () -> lines(chip.lastInstructions()));
  }

  /** The faults, of which a position tells only the first few, have a section of their own. */
  private static Stream<String> position(Sec2410 chip) {
    return chip.position().lines().filter(line -> !line.startsWith("The injected fault "));
  }

  private static Stream<String> transcript(Sec2410 chip) {
    try {
      return chip.cardSlot().transcript().format(Transcript.Detail.FRAMES).lines();
    } catch (IllegalArgumentException noSlot) {
      return Stream.empty();
    }
  }

  private static Stream<String> lines(List<?> items) {
    return items.stream().flatMap(item -> item.toString().lines());
  }

  private static String section(String title, Supplier<Stream<String>> source) {
    List<String> lines;
    try {
      lines = source.get().toList();
    } catch (RuntimeException error) {
      // The test's own failure matters more than its report.
      lines = List.of("(cannot be read: " + error + ")");
    }
    if (lines.isEmpty()) {
      return "";
    }
    int omitted = Math.max(0, lines.size() - MOST_LINES);
    StringBuilder text = new StringBuilder("\n  ").append(title);
    if (omitted > 0) {
      text.append(
          String.format(Locale.ROOT, " (the last %d of %,d lines)", MOST_LINES, lines.size()));
    }
    text.append(':');
    for (String line : lines.subList(omitted, lines.size())) {
      text.append("\n    ").append(printable(line));
    }
    return text.toString();
  }

  private static String endOf(String line) {
    int excess = line.codePointCount(0, line.length()) - CONSOLE_COLUMNS;
    return excess > 0 ? "..." + line.substring(line.offsetByCodePoints(0, excess)) : line;
  }

  /** Firmware's text must not steer a terminal, or flood a log. */
  private static String printable(String line) {
    String shown = line.length() > MOST_COLUMNS ? line.substring(0, MOST_COLUMNS) + "..." : line;
    return CONTROL
        .matcher(shown)
        .replaceAll(
            found ->
                Matcher.quoteReplacement(
                    String.format(Locale.ROOT, "\\x%02X", (int) found.group().charAt(0))));
  }
}
