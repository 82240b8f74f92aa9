package dev.sec2410.scenario;

import dev.sec2410.Outcome;
import dev.sec2410.RunResult;
import dev.sec2410.internal.soc.OutputFiles;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How one run of a scenario went. It is immutable, and the same on every host. */
public final class ScenarioResult {
  private static final int CONSOLE_BYTES = 64 << 10;

  private final Scenario scenario;
  private final Duration time;

  /** As text it may be four times as long, and a command keeps the results of all its scenarios. */
  private final byte[] console;

  private final String report;
  private final @Nullable Failure failure;

  ScenarioResult(Scenario scenario, Run run, @Nullable Failure failure) {
    this.scenario = scenario;
    this.failure = failure;
    time = run.chip.time();
    console = Printable.tail(run.chip.consoleBytes(), CONSOLE_BYTES);
    report = Report.of(scenario, run, console(), failure);
  }

  /**
   * Writes results as the JUnit XML that CI services read, with chip times. The file is replaced
   * whole or not at all.
   *
   * @throws java.io.UncheckedIOException if it cannot be written
   */
  public static void saveJUnitXml(List<ScenarioResult> results, Path file) {
    OutputFiles.stream(file, output -> JUnitXml.write(results, output.asStream()));
  }

  /** Returns the scenario that was run. */
  public Scenario scenario() {
    return scenario;
  }

  /** Returns whether every step succeeded, every fault fired, and no bad ending was unexpected. */
  public boolean passed() {
    return failure == null;
  }

  /** Returns, for a failure, whether a limit or a crash caused it. */
  public Outcome outcome() {
    if (failure == null) {
      return Outcome.PASSED;
    }
    return failure
        .result()
        .map(RunResult::outcome)
        .filter(cause -> cause != Outcome.PASSED)
        .orElse(Outcome.FAILED);
  }

  /**
   * Returns one line for a pass, which tells of any resets by the watchdog or a lockup that no step
   * expected. For a failure, further lines give the step, what was expected and what happened, the
   * chip time, the firmware's position, the last input, and the ends of the console, of the card's
   * transcript and of the instructions. It has no final line feed.
   */
  public String report() {
    return report;
  }

  /** Returns the chip time at which the run ended. */
  public Duration time() {
    return time;
  }

  /** Returns the last 64 KiB that the firmware printed, with what is not text as {@code \xFF}. */
  public String console() {
    return Printable.of(console);
  }

  Optional<Failure> failure() {
    return Optional.ofNullable(failure);
  }

  @Override
  public String toString() {
    return report;
  }
}
