package dev.sec2410.internal.soc.gdb;

import dev.sec2410.internal.core.cpu.Halts;
import dev.sec2410.internal.soc.Machine;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Reverse step and reverse continue, by replaying ever longer spans before the position. */
final class Backward {
  private static final long FIRST_SPAN = 1000;
  private static final int GROWTH = 4;

  /**
   * The last thing that a span has met.
   *
   * @param stop is null for the exception entry that was sought
   * @param undone whether the place to stop is a step before the position
   */
  private record Finding(@Nullable Stop stop, Position position, boolean undone) {}

  private final Machine machine;
  private final Timeline timeline;
  private final Lookout lookout;
  private final BooleanSupplier isInterrupted;

  Backward(Machine machine, Timeline timeline, Lookout lookout, BooleanSupplier isInterrupted) {
    this.machine = machine;
    this.timeline = timeline;
    this.lookout = lookout;
    this.isInterrupted = isInterrupted;
  }

  Stop go(boolean step) {
    try {
      lookout.standDown();
      long first = timeline.openPast();
      Stop stop = step ? step(first) : toLastStop(first);
      timeline.leavePastIfOver();
      return stop;
    } catch (Timeline.NoPast refusal) {
      return Stop.beginOfHistory(String.valueOf(refusal.getMessage()));
    }
  }

  private Stop toLastStop(long first) {
    boolean mayStop = !lookout.breakpoints.isEmpty() || !lookout.watchpoints.isEmpty();
    Finding found = mayStop ? search(first, null) : null;
    if (found != null) {
      return Objects.requireNonNull(goTo(found));
    }
    timeline.goToEndOf(first);
    return Stop.beginOfHistory("");
  }

  private Stop step(long first) {
    while (timeline.step() > first) {
      Position origin = timeline.now();
      int exception = machine.cpu.debug().exception();
      timeline.goToEndOf(origin.step() - 1);
      int handler = machine.cpu.debug().exception();
      if (lookout.watchpoints.isEmpty() && handler == exception) {
        return Stop.TRAP;
      }
      Stop hit = redo(origin);
      Lookout.Context resumed = lookout.returnedTo();
      boolean passes = hit == null && resumed != null && lookout.passesOver(handler);
      // A new task has returned from an exception that it never entered.
      Finding found = passes ? search(first, resumed) : null;
      if (found == null) {
        timeline.goToEndOf(origin.step() - 1);
        return hit == null ? Stop.TRAP : hit;
      }
      Stop inHandler = goTo(found);
      if (inHandler != null) {
        return inHandler;
      }
    }
    return Stop.beginOfHistory("");
  }

  /** Replays the step that has just been undone, and returns the watchpoint that it hits. */
  private @Nullable Stop redo(Position origin) {
    lookout.begin();
    do {
      lookout.leave();
      lookout.arm(true, null);
    } while (timeline.replayTowards(origin) && timeline.step() < origin.step());
    Stop hit = lookout.takeHit();
    lookout.standDown();
    return hit;
  }

  private @Nullable Stop goTo(Finding found) {
    if (found.undone()) {
      timeline.goToEndOf(found.position().step() - 1);
    } else {
      timeline.goTo(found.position());
    }
    return found.stop();
  }

  /** Finds the last breakpoint, watchpoint or entry from a context, and ends anywhere. */
  private @Nullable Finding search(long first, Lookout.@Nullable Context entry) {
    long origin = timeline.step();
    Position end = timeline.now();
    for (long span = FIRST_SPAN; ; span *= GROWTH) {
      long from = Math.max(end.step() - span, first);
      timeline.goToStartOf(from);
      Position start = timeline.now();
      lookout.begin();
      lookout.seekEntryFrom(entry);
      Finding found = lastBefore(end, origin, entry);
      lookout.standDown();
      if (found != null || from == first) {
        return found;
      }
      end = start;
    }
  }

  private @Nullable Finding lastBefore(Position end, long origin, Lookout.@Nullable Context entry) {
    Halts halts = machine.cpu.halts();
    Finding last = null;
    for (lookout.arm(false, null); timeline.replayTowards(end); lookout.arm(false, null)) {
      Stop hit = lookout.takeHit();
      if (hit != null || (entry != null && entry.equals(lookout.enteredFrom()))) {
        last = new Finding(hit, timeline.now(), true);
      }
      if (lookout.isAtBreakpoint() && timeline.step() < origin) {
        last = new Finding(Stop.TRAP, timeline.now(), false);
      }
      if (halts.isAtBreakpoint() || halts.isAtBkpt()) {
        lookout.leave();
      }
      if (isInterrupted.getAsBoolean()) {
        return new Finding(Stop.INTERRUPT, end, false);
      }
    }
    return last;
  }
}
