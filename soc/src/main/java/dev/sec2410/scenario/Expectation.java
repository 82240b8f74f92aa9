package dev.sec2410.scenario;

/** What {@code expect} takes. To perform it is to wait for it, or to look. */
interface Expectation extends Action {
  /**
   * Whether it holds now, without running the chip or changing the run. For an event, that is
   * whether it has happened at any time since the set-up, even if a step has matched it.
   */
  boolean holds(Run run);

  /** Such as {@code the console text "ready"}. */
  String description();
}
