package dev.sec2410.scenario;

import dev.sec2410.Diagnostic;
import dev.sec2410.ResetCause;
import dev.sec2410.Sec2410;
import dev.sec2410.Transcript;
import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.time.Ticks;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A run in words. */
final class Report {
  private static final int LABEL_WIDTH = 12;
  private static final int LAST_LINES = 10;
  private static final int LAST_INSTRUCTIONS = 5;
  private static final int LONGEST_LINE = 200;

  private final StringBuilder text = new StringBuilder();

  /** The library's messages repeat each other's background. */
  private final Set<String> told = new HashSet<>();

  private Report() {}

  static String of(Scenario scenario, Run run, String console, @Nullable Failure failure) {
    Report report = new Report();
    report.text.append(failure == null ? "PASS " : "FAIL ").append(scenario.file());
    if (!scenario.name().equals(Scenario.stem(scenario.file()))) {
      report.text.append(": ").append(scenario.name());
    }
    report.text.append(" (").append(Ticks.format(run.chip.cycles())).append(')');
    if (failure == null) {
      report.text.append(unexpectedResets(run));
    } else {
      report.explain(failure, run, console);
    }
    return Printable.of(report.text.toString());
  }

  /** Firmware that faults on every boot does not crash while a reset rescues it. */
  private static String unexpectedResets(Run run) {
    String counts =
        Stream.of(ResetCause.WD_RESET, ResetCause.LOCKUP)
            .filter(cause -> run.unexpectedResets(cause) > 0)
            .map(cause -> Words.amount(run.unexpectedResets(cause), "reset") + " by " + cause)
            .collect(Collectors.joining(" and "));
    return counts.isEmpty() ? "" : ", with " + counts + " that no step expected";
  }

  private void explain(Failure failure, Run run, String console) {
    Sec2410 chip = run.chip;
    section("Step", Stream.of(failure.place()));
    section("Expected", failure.expected().lines());
    news("Happened", failure.happened());
    news("Ending", chip.result().map(Endings::tell).orElse(""));
    section(
        "Time",
        Stream.of(Ticks.format(chip.cycles()) + " (cycle " + Words.count(chip.cycles()) + ")"));
    news(
        "Position",
        chip.position()
            .replaceFirst(
                "(?m)^The firmware is ", chip.result().isPresent() ? "The firmware ended " : "$0"));
    section("Executed", last(chip.lastInstructions(), LAST_INSTRUCTIONS));
    section(
        "Diagnostic",
        last(
                chip.diagnostics().stream()
                    .map(Diagnostic::toString)
                    .filter(it -> !failure.happened().contains(it))
                    .toList(),
                LAST_LINES)
            .flatMap(String::lines));
    section("Card", last(transcript(chip).lines().toList(), LAST_LINES).map(Report::shorten));
    section("Last sent", run.lastInput.lines());
    // The bar keeps a CI service from taking the firmware's line for a command to itself.
    section(
        "Console",
        console.isEmpty()
            ? Stream.of("Nothing was printed.")
            : last(console.lines().toList(), LAST_LINES).map(line -> "| " + shorten(line)));
  }

  private static String transcript(Sec2410 chip) {
    try {
      return chip.cardSlot().transcript().format(Transcript.Detail.FRAMES);
    } catch (IllegalArgumentException noSlot) {
      return "";
    }
  }

  private static Stream<String> last(List<String> lines, int most) {
    return lines.stream().skip(Math.max(lines.size() - most, 0));
  }

  static String shorten(String line) {
    int half = LONGEST_LINE / 2;
    return line.length() <= LONGEST_LINE
        ? line
        : line.substring(0, half) + " ... " + line.substring(line.length() - half);
  }

  private void news(String label, String message) {
    section(label, message.lines().filter(line -> !told.contains(line)));
    told.addAll(message.lines().toList());
  }

  private void section(String label, Stream<String> lines) {
    String lead = label + ":";
    for (String line : lines.toList()) {
      text.append("\n  ").append(lead).append(" ".repeat(LABEL_WIDTH - lead.length())).append(line);
      lead = "";
    }
  }
}
