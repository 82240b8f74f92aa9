package dev.sec2410.internal.peripherals;

import dev.sec2410.internal.core.diagnostic.Diagnostics;
import dev.sec2410.internal.core.diagnostic.Problem;
import java.util.List;
import java.util.function.BooleanSupplier;

/** Keeps a strict run from failing firmware for what an injected fault has led to. */
public final class Blame {
  private Blame() {}

  /** A misuse, or a mere notice of the same name if a fault may be its cause. */
  public static Problem unless(boolean faultExplainsIt, Problem problem) {
    return faultExplainsIt ? new Problem(problem.name(), false) : problem;
  }

  /** Passes on every report, but some kinds of misuse as notices while a fault explains them. */
  public static Diagnostics excusing(
      Diagnostics receiver, BooleanSupplier faultExplainsThem, Problem... kinds) {
    List<Problem> excusable = List.of(kinds);
    return (problem, message) ->
        receiver.report(
            unless(excusable.contains(problem) && faultExplainsThem.getAsBoolean(), problem),
            message);
  }
}
