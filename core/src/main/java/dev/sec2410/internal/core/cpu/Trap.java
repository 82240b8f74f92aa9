package dev.sec2410.internal.core.cpu;

import dev.sec2410.internal.core.diagnostic.Problem;
import dev.sec2410.internal.core.system.Fault;
import org.jspecify.annotations.Nullable;

/**
 * A fault that abandons the instruction at PC. It is part of the model, so it has no stack trace.
 */
public final class Trap extends Exception {
  private final Fault fault;
  private final transient @Nullable Problem problem;

  Trap(Fault fault, String explanation) {
    this(fault, explanation, null);
  }

  Trap(Fault fault, String explanation, @Nullable Problem problem) {
    super(explanation, null, false, false);
    this.fault = fault;
    this.problem = problem;
  }

  Fault fault() {
    return fault;
  }

  /** The diagnostic that is due when the trap is taken, if any. */
  @Nullable Problem problem() {
    return problem;
  }

  String explanation() {
    return String.valueOf(getMessage());
  }
}
