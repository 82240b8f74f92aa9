package dev.sec2410.internal.core.jvm;

/** What each generated class extends. */
abstract class Translation {
  /** The index of the {@link Exit} that the last run took. */
  int exit;

  /**
   * Runs on the core's registers from an entry, and returns the tally with all the paths added but
   * that of the exit.
   */
  abstract long run(int entry, long tally);
}
