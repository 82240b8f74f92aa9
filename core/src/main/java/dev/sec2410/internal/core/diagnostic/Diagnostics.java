package dev.sec2410.internal.core.diagnostic;

/** Where a block reports a problem. The receiver adds the time and the firmware's position. */
@FunctionalInterface
public interface Diagnostics {
  /**
   * Reports a problem. Equal messages are counted as repeats.
   *
   * @param message what happened, in lower case and ending in a full stop; what to do may follow on
   *     a second line
   */
  void report(Problem problem, String message);
}
