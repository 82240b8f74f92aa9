package dev.sec2410;

/** How a run ended. */
public enum Outcome {
  /** The firmware exited with status 0, or reached what the run was waiting for. */
  PASSED,
  /** Any other exit, a failed boot, or a diagnostic in a strict run. */
  FAILED,
  /** The time limit ended the run. */
  LIMIT,
  /** The core locked up, or a fault handler can never end. */
  CRASHED
}
