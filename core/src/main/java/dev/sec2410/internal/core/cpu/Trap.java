package dev.sec2410.internal.core.cpu;

import dev.sec2410.internal.core.system.Fault;

/**
 * A fault that abandons the instruction at PC. It is part of the model, so it has no stack trace.
 */
public final class Trap extends Exception {
  private final Fault fault;

  Trap(Fault fault, String explanation) {
    super(explanation, null, false, false);
    this.fault = fault;
  }

  Fault fault() {
    return fault;
  }

  String explanation() {
    return String.valueOf(getMessage());
  }
}
