package dev.sec2410.internal.peripherals;

import dev.sec2410.internal.core.diagnostic.Problem;

/** Keeps a strict run from failing firmware for what an injected fault has led to. */
public final class Blame {
  private Blame() {}

  /** A misuse, or a mere notice of the same name if a fault may be its cause. */
  public static Problem unless(boolean faultExplainsIt, Problem problem) {
    return faultExplainsIt ? new Problem(problem.name(), false) : problem;
  }
}
