package dev.sec2410.internal.core.system;

import dev.sec2410.internal.core.fault.Action;
import dev.sec2410.internal.core.fault.Chance;
import dev.sec2410.internal.core.fault.FaultParameter;
import dev.sec2410.internal.core.fault.FaultType;
import dev.sec2410.internal.core.fault.Injection;
import dev.sec2410.internal.core.fault.Injector;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;

/** Injected faults on the way from an interrupt's source to the NVIC. */
public final class InterruptFaults {
  private static final FaultParameter INTERRUPT =
      FaultParameter.interrupt("interrupt", "A line's name or number, or SysTick, PendSV or NMI");

  public static final FaultType SPURIOUS =
      FaultType.action(
          "chip.spurious-interrupt",
          "A pulse pends an interrupt that no block asks for.",
          INTERRUPT);
  public static final FaultType LOST =
      FaultType.once(
          "chip.lost-interrupt",
          "request",
          "A request does not reach the NVIC; one that is a level stays lost until it falls.",
          INTERRUPT);

  private final Chance lost = new Chance(LOST);

  InterruptFaults() {}

  void offerTo(Injector faults, IntPredicate heedsPulse, IntConsumer pend) {
    faults.offer(
        lost,
        Action.atOnce(
            SPURIOUS,
            fault -> {
              if (!heedsPulse.test(fault.integer(INTERRUPT))) {
                return false;
              }
              pend.accept(fault.integer(INTERRUPT));
              return true;
            }));
  }

  boolean loses(int exception) {
    for (Injection fault : lost.open()) {
      if (fault.integer(INTERRUPT) == exception && fault.strikes()) {
        return true;
      }
    }
    return false;
  }
}
