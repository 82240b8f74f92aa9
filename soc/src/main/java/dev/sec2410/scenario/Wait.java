package dev.sec2410.scenario;

import dev.sec2410.Outcome;
import dev.sec2410.RunException;
import dev.sec2410.RunResult;
import dev.sec2410.Until;
import dev.sec2410.internal.core.time.Ticks;
import dev.sec2410.internal.soc.text.Durations;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;

/** One step's wait, which ends at its own {@code within} or at the scenario's limit. */
final class Wait {
  private final Run run;
  private final String expected;
  private final long deadline;
  private final String timeout;
  private Supplier<String> findings = () -> "";

  Wait(Run run, String expected, Optional<Duration> within) {
    this.run = run;
    this.expected = expected + within.map(time -> " within " + Durations.format(time)).orElse("");
    long limit = Ticks.of(run.limit);
    long own = within.map(time -> run.chip.cycles() + Ticks.of(time)).orElse(Long.MAX_VALUE);
    deadline = Math.min(limit, own);
    timeout =
        own <= limit
            ? "That time passed."
            : "The scenario's limit of " + Durations.format(run.limit) + " passed.";
  }

  /** Adds what is there instead to a failure. */
  Wait telling(Supplier<String> whatIsThere) {
    findings = whatIsThere;
    return this;
  }

  void until(Until event) {
    try {
      run.chip.runUntil(event, remaining());
    } catch (RunException missed) {
      throw failure(missed);
    }
  }

  /** Runs until the firmware ends. */
  RunResult untilTheEnd() {
    RunResult result = run.chip.run(remaining());
    if (result.outcome() == Outcome.LIMIT) {
      throw failure(result);
    }
    return result;
  }

  /** Lets some time pass, unless the firmware ends first. */
  void pass(Duration time) {
    if (Ticks.of(time) > deadline - run.chip.cycles()) {
      untilTheEnd();
    } else {
      run.pass(time);
    }
  }

  /** For what cannot be stopped in time. */
  void requireInTime() {
    if (run.chip.cycles() > deadline) {
      throw run.failure(expected, timeout, run.chip.run(Duration.ZERO));
    }
  }

  Duration remaining() {
    return Ticks.toDuration(Math.max(deadline - run.chip.cycles(), 0));
  }

  /** For a wait that has ended with the wrong thing, or has given up by itself. */
  Failure failure(String happened) {
    return run.chip.cycles() < deadline
        ? run.failure(expected, happened)
        : run.failure(expected, happened + "\n" + timeout, run.chip.run(Duration.ZERO));
  }

  Failure failure(RunException missed) {
    return failure(missed.result()).causedBy(missed);
  }

  private Failure failure(RunResult result) {
    String cause =
        result.outcome() == Outcome.LIMIT && run.chip.cycles() >= deadline
            ? timeout
            : Endings.tell(result);
    return run.failure(expected, (cause + "\n" + findings.get()).strip(), result);
  }
}
