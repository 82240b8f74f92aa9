package dev.sec2410;

/**
 * A wait did not get what it was waiting for. The message says what that was, and what came
 * instead.
 */
public final class RunException extends RuntimeException {
  private final transient RunResult result;

  /**
   * Creates one for a wait of your own. With a result of {@link Outcome#LIMIT}, a campaign sees a
   * hang.
   */
  public RunException(String message, RunResult result) {
    super(message);
    this.result = result;
  }

  /** Returns what ended the wait: its limit, or the firmware's exit or crash. */
  public RunResult result() {
    return result;
  }
}
