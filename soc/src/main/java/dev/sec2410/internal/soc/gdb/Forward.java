package dev.sec2410.internal.soc.gdb;

import dev.sec2410.internal.core.cpu.Halts;
import dev.sec2410.internal.soc.Ending;
import dev.sec2410.internal.soc.Machine;
import org.jspecify.annotations.Nullable;

/** A step or a continue, in the past or the present: decides after each stretch whether it ends. */
final class Forward {
  private final Machine machine;
  private final Timeline timeline;
  private final Lookout lookout;
  private final Link link;
  private boolean stepping;
  private long steppedFrom;
  private boolean wasOver;

  /** The code whose step waits until an interrupt has been served. */
  private Lookout.@Nullable Context interrupted;

  Forward(Machine machine, Timeline timeline, Lookout lookout, Link link) {
    this.machine = machine;
    this.timeline = timeline;
    this.lookout = lookout;
    this.link = link;
  }

  /**
   * Begins one.
   *
   * @param fromStop whether PC is still where the client was told, so that a breakpoint there is no
   *     news
   */
  void begin(boolean step, boolean fromStop) {
    stepping = step;
    steppedFrom = timeline.step();
    interrupted = null;
    wasOver = machine.ending().isOver();
    lookout.begin();
    if (fromStop) {
      lookout.leave();
    }
  }

  void arm() {
    wasOver &= machine.ending().isOver();
    lookout.arm(stepping && interrupted == null, interrupted);
  }

  @Nullable Stop check() {
    Stop hit = lookout.takeHit();
    Ending ending = machine.ending();
    Halts halts = machine.cpu.halts();
    if (ending.isOver()) {
      return wasOver ? null : tellOf(ending);
    } else if (hit != null) {
      return hit;
    } else if (halts.isAtBkpt()) {
      return Stop.of(Stop.SIGTRAP, "A BKPT instruction at " + place() + " has halted the core.");
    } else if (halts.isAtBreakpoint()) {
      if (lookout.context().equals(interrupted)) {
        interrupted = null;
        steppedFrom = timeline.step();
      } else if (lookout.isAtBreakpoint()) {
        return Stop.TRAP;
      }
      lookout.leave();
    }
    return stepping && isStepDone() ? Stop.TRAP : null;
  }

  /** An exit is no stop, as a test may reset the chip or have more to say. */
  private @Nullable Stop tellOf(Ending ending) {
    wasOver = true;
    if (ending.kind() == Ending.Kind.EXITED) {
      link.print(ending.message());
      return null;
    }
    return Stop.of(signalOf(ending), ending.message());
  }

  static int signalOf(Ending ending) {
    return ending.kind() == Ending.Kind.CRASHED ? Stop.SIGSEGV : Stop.SIGABRT;
  }

  private boolean isStepDone() {
    if (interrupted != null) {
      return lookout.sawReset();
    } else if (lookout.enteredFrom() != null
        && lookout.passesOver(machine.cpu.debug().exception())) {
      interrupted = lookout.enteredFrom();
      return false;
    }
    return timeline.step() != steppedFrom;
  }

  private String place() {
    return machine.narrator.place(lookout.context().pc());
  }
}
