package dev.sec2410.junit;

import dev.sec2410.Sec2410;
import dev.sec2410.Transcript;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A chip's state in words. It rides on a failure as a suppressed exception, so the failure keeps
 * its own type, message and expected value, and every tool that prints a stack trace prints this
 * too.
 */
final class ChipReport extends Exception {
  private static final int MOST_LINES = 32;
  private static final int CONSOLE_COLUMNS = 200;
  private static final int MOST_COLUMNS = 1000;
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}&&[^\\t]]");

  private ChipReport(String text) {
    super(text, null, false, false);
  }

  static ChipReport of(Sec2410 chip) {
    return new ChipReport(
        String.format(
                Locale.ROOT,
                "the chip at %.3f ms (cycle %,d)",
                chip.time().toNanos() / 1e6,
                chip.cycles())
            + section("Position", () -> position(chip))
            + section("Faults", () -> lines(chip.faults()))
            + section("Diagnostics", () -> lines(chip.diagnostics()))
            + section("Console", () -> chip.console().lines().map(ChipReport::endOf))
            + section("Card", () -> transcript(chip))
            + section("Last instructions", () -> lines(chip.lastInstructions())));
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
    StringBuilder text = new StringBuilder("\n\t").append(title);
    if (omitted > 0) {
      text.append(
          String.format(Locale.ROOT, " (the last %d of %,d lines)", MOST_LINES, lines.size()));
    }
    text.append(':');
    for (String line : lines.subList(omitted, lines.size())) {
      text.append("\n\t  ").append(printable(line));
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
            found -> Matcher.quoteReplacement("\\x%02X".formatted((int) found.group().charAt(0))));
  }

  /** Without the class's name, since it is no failure of its own. */
  @Override
  @SuppressWarnings("OverrideThrowableToString")
  public String toString() {
    return String.valueOf(getMessage());
  }
}
