package dev.sec2410.scenario;

import dev.sec2410.Campaign;
import dev.sec2410.RunException;
import dev.sec2410.Sec2410;
import dev.sec2410.internal.core.time.Ticks;
import dev.sec2410.internal.soc.text.Texts;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A scenario's set-up, steps and goals, as a {@link Campaign} takes them on its several chips. */
final class CampaignSteps {
  private static final Duration ENDLESS = Ticks.toDuration(Ticks.NEVER);

  private final Scenario scenario;
  private final Map<Sec2410, Run> latest = new ConcurrentHashMap<>();
  private volatile @Nullable Run afterSetUp;
  private volatile int ownFaults;

  private CampaignSteps(Scenario scenario) {
    this.scenario = scenario;
  }

  /** A campaign that still lacks its sweeps. */
  static Campaign campaignOf(Scenario scenario, Optional<CampaignKeys> keys) {
    CampaignSteps steps = new CampaignSteps(scenario);
    Campaign campaign =
        Campaign.of(scenario.builder)
            .setUp(steps::setUp)
            .steps(steps::take)
            .replayCommand("sec2410 campaign " + Texts.shellWord(scenario.file()) + " --replay");
    keys.ifPresent(
        given -> {
          given.configure(campaign);
          given.goals.forEach(
              goal -> campaign.goal(goal.name().text(), chip -> steps.reaches(goal, chip)));
        });
    return campaign;
  }

  private void setUp(Sec2410 chip) {
    latest.clear();
    Run run = scenario.startOn(chip);
    translatingFailure(
        chip,
        () -> {
          run.perform(scenario.faults);
          run.perform(scenario.setup);
        });
    ownFaults = chip.faults().size();
    run.setUp = Run.SetUp.of(chip);
    afterSetUp = run;
  }

  /** With the campaign's fault comes the campaign's limit, in place of the scenario's. */
  private void take(Sec2410 chip) {
    Duration limit = chip.faults().size() > ownFaults ? ENDLESS : scenario.limit;
    Run run = Objects.requireNonNull(afterSetUp).continuedOn(chip, limit);
    latest.put(chip, run);
    translatingFailure(
        chip,
        () -> {
          run.perform(scenario.steps);
          run.requireNoBadEnding();
        });
  }

  private boolean reaches(CampaignKeys.Goal goal, Sec2410 chip) {
    Run run = Objects.requireNonNull(latest.get(chip));
    return goal.conditions().stream().allMatch(condition -> condition.holds(run));
  }

  /** Firmware that has answered wrongly and waits for more looks hung, so its last words matter. */
  private static void translatingFailure(Sec2410 chip, Runnable steps) {
    try {
      steps.run();
    } catch (Failure failure) {
      String message =
          Printable.of(
              failure.getMessage() + ".\n" + failure.happened() + lastWords(chip.consoleBytes()));
      if (failure.result().isPresent()) {
        throw new RunException(message, failure.result().get());
      }
      throw new AssertionError(message, failure);
    }
  }

  private static String lastWords(byte[] console) {
    return console.length == 0
        ? ""
        : "\nIts output ends with " + Printable.quote(Printable.tail(console, 80)) + ".";
  }
}
