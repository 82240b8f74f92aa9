package dev.sec2410.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.sec2410.Board;
import dev.sec2410.Outcome;
import dev.sec2410.ReaderHost;
import dev.sec2410.Sec2410;
import dev.sec2410.Snapshot;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunTest {
  private static final String ECHO =
      """
      setup:
        - expect: { console: ready }
        - mark: start
        - send: "ready?\\n\\x04"
      steps:
        - expect: { console-pattern: ^ready }
        - expect: { uart: 3F 0A }
        - expect: { time: { min: 500us }, since: start }
        - expect: { exit: 0 }
      """;

  private final Scenario scenario;

  RunTest(@TempDir Path folder) throws IOException {
    Path image = Path.of(System.getProperty("project.root"), "firmware/images/echo.elf");
    Files.copy(image, folder.resolve("echo.elf"));
    scenario =
        Scenario.read(Files.writeString(folder.resolve("s.yaml"), "firmware: echo.elf\n" + ECHO));
  }

  @Test
  void theStepsRunAgainFromASnapshotOnAnotherChip() {
    try (Run first = scenario.startOn(scenario.builder.build());
        Sec2410 other = scenario.builder.build()) {
      first.perform(scenario.setup);
      Snapshot snapshot = first.chip.snapshot();
      for (int i = 0; i < 2; i++) {
        other.restore(snapshot);
        Run again = first.continuedOn(other, scenario.limit);
        again.perform(scenario.steps);
        again.finish();
        assertThat(other.time()).isEqualTo(scenario.run().time());
      }
    }
  }

  @Test
  void anExpectationTellsWhetherItHoldsWithoutRunningTheChip() {
    List<Expectation> goals = scenario.steps.stream().map(it -> (Expectation) it.action()).toList();
    try (Run run = scenario.startOn(scenario.builder.build())) {
      run.perform(scenario.setup);
      long cycles = run.chip.cycles();
      assertThat(goals).noneMatch(goal -> goal.holds(run));
      assertThat(run.chip.cycles()).isEqualTo(cycles);

      run.perform(scenario.steps);
      assertThat(goals).allMatch(goal -> goal.holds(run));
    }
  }

  @Test
  void aFailedStepKeepsItsCause() {
    try (Run run =
        new Run(
            scenario.builder.build(),
            Board.SEC2410,
            Duration.ofNanos(1000),
            ReaderHost::overUart)) {
      Failure failure = catchThrowableOfType(Failure.class, () -> run.perform(scenario.setup));

      assertThat(failure.runException().orElseThrow().result().outcome()).isEqualTo(Outcome.LIMIT);
      assertThat(failure.result()).contains(failure.runException().orElseThrow().result());
    }
  }
}
