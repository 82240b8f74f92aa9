package dev.sec2410.scenario;

import dev.sec2410.Sec2410;

/**
 * Sees the chip of a scenario's run, to record or debug it. It is called on the thread that runs
 * the scenario, so on several at once in {@link Scenario#runAll}.
 */
public interface ScenarioListener {
  /** The chip has been powered on, and no fault or step has touched it. */
  default void started(Scenario scenario, Sec2410 chip) {}

  /** The steps are over, and the chip is about to be closed. */
  default void ended(ScenarioResult result, Sec2410 chip) {}

  /**
   * The run has thrown, as at an interrupt or on a full disk, and the chip is about to be closed.
   * That finishes each trace which is not discarded here.
   */
  default void aborted(Scenario scenario, Sec2410 chip) {}
}
