package dev.sec2410.internal.core.fault;

import java.util.function.Predicate;

/** Something that a fault does at one moment. It never runs within a block's own code. */
public final class Action extends FaultSite {
  final Predicate<Injection> effect;
  final boolean betweenInstructions;

  private Action(FaultType type, Predicate<Injection> effect, boolean betweenInstructions) {
    super(type, FaultType.Shape.ACTION);
    this.effect = effect;
    this.betweenInstructions = betweenInstructions;
  }

  /**
   * One at the trigger's tick.
   *
   * @param effect returns false if there was nothing to act on, so that the fault has not fired
   */
  public static Action atOnce(FaultType type, Predicate<Injection> effect) {
    return new Action(type, effect, false);
  }

  /** One at the core's first instruction boundary from the trigger's tick on. */
  public static Action betweenInstructions(FaultType type, Predicate<Injection> effect) {
    return new Action(type, effect, true);
  }
}
