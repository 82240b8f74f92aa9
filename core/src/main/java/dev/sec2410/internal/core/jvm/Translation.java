package dev.sec2410.internal.core.jvm;

/** What each generated class extends. */
abstract class Translation {
  /** The cell of the way by which the last run left. */
  int exit;

  /** If that way ends with a computed branch, its target. */
  int target;

  /** Whether its unit has been given up, or relies on an instruction that is in doubt. */
  boolean isBarred;

  /**
   * Runs on the core's registers from an entry.
   *
   * @param cell that of the way to the entry
   * @return the tally with that way added, and all that followed but the last
   */
  abstract long run(int entry, int cell, long tally);
}
