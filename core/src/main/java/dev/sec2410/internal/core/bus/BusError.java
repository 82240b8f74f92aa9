package dev.sec2410.internal.core.bus;

import dev.sec2410.internal.core.diagnostic.Problem;

/** An error response on the bus. It is part of the model, so it has no stack trace. */
public final class BusError extends Exception {
  /** Nothing answers at the address, or it cannot be accessed that way. */
  public static final Problem ILLEGAL_ACCESS = Problem.misuse("bus-error");

  /** The block's clock is off. */
  public static final Problem CLOCK_OFF = Problem.misuse("clock-off");

  private final Problem problem;

  /**
   * Creates the response.
   *
   * @param reason continues "write to UART.LCR (0x40024003)", from its leading space or comma to a
   *     full stop; what to do may follow on a second line
   */
  public BusError(Problem problem, String reason) {
    super(reason, null, false, false);
    this.problem = problem;
  }

  public Problem problem() {
    return problem;
  }
}
