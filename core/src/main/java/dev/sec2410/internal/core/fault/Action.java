package dev.sec2410.internal.core.fault;

import java.util.function.Predicate;

/** Something that a fault does at one moment. It never runs within a block's own code. */
public final class Action extends FaultSite {
  enum Moment {
    AT_ONCE,
    BETWEEN_INSTRUCTIONS,
    NEXT_INSTRUCTION
  }

  final Predicate<Injection> effect;
  final Moment moment;

  private Action(FaultType type, Predicate<Injection> effect, Moment moment) {
    super(type, FaultType.Shape.ACTION);
    this.effect = effect;
    this.moment = moment;
  }

  /**
   * One at the trigger's tick.
   *
   * @param effect returns false if there was nothing to act on, so that the fault has not fired
   */
  public static Action atOnce(FaultType type, Predicate<Injection> effect) {
    return new Action(type, effect, Moment.AT_ONCE);
  }

  /** One at the core's first instruction boundary from the trigger's tick on. */
  public static Action betweenInstructions(FaultType type, Predicate<Injection> effect) {
    return new Action(type, effect, Moment.BETWEEN_INSTRUCTIONS);
  }

  /** One that waits until the core is about to execute, however long that sleeps. */
  public static Action onNextInstruction(FaultType type, Predicate<Injection> effect) {
    return new Action(type, effect, Moment.NEXT_INSTRUCTION);
  }
}
